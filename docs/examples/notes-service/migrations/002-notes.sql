CREATE TABLE notes (
  id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  owner text NOT NULL REFERENCES users,
  text text NOT NULL,
  created timestamptz NOT NULL DEFAULT now(),
  file_name text,
  file bytea
);

CREATE INDEX ON notes (owner, id);
