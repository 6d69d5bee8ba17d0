-- Version 1 of the record of migrations, after { id: 'a', sql: 'CREATE TABLE a (n int);' }.
CREATE SCHEMA app;
CREATE TABLE app.a (n int);
CREATE TABLE app.sundrykit_migrations (
  id text PRIMARY KEY,
  position integer NOT NULL UNIQUE,
  checksum text NOT NULL,
  started_at timestamptz NOT NULL,
  applied_at timestamptz,
  format smallint NOT NULL
);
INSERT INTO app.sundrykit_migrations VALUES (
  'a', 1, '7f03d9c862ed8d33c0e406cce105b2d302ecdffbba7c18c32f0f1226e34dbaf2',
  '2026-12-21 10:00:00+00', '2026-12-21 10:00:01+00', 1
);
