CREATE TABLE users (
  name text PRIMARY KEY,
  salt bytea NOT NULL,
  hash bytea NOT NULL
);

-- Signs the login cookies. Here it outlives a restart, and every process has the same one.
CREATE TABLE cookie_secret AS SELECT gen_random_uuid()::text || gen_random_uuid() AS secret;
