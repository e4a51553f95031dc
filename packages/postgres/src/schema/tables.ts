// The tables of a store on PostgreSQL. docs/postgres.md describes them. The coordinator server is the first server,
// which orders all commits.
//
// State that every call reads, such as the latest commit, is kept by inserting rows and not by updating one row. The
// dead tuples of an updated row would pile up for as long as any session holds an old snapshot, as pg_dump does.
//
// Some names that are stored on the servers differ from the terms in this code:
// - post, posting: a commit request. The column or JSON field `post` is the request's index within its request batch.
// - round: a commit group.
// - shares: the latest batch of each server. A server's batch is one commit group's writes to that server.
// - turn: a priority lease.
// - terms: what the coordinator server needs to know to validate and apply a request. Its arrays list the trees that
//   the request has `read`, `changed`, deleted from (`emptied`), written `whole` or `dropped`. A load's request also
//   lists the `staged` trees to merge into `live` ones, and the `fresh` trees that become live as they are.
// - overtaken: in conflict with a later commit.
// - version: a commit's sequence number. A row is visible from its `born` version until just before its `died` version.
import { FIRST_USER_TREE } from '@slicedb/core';
import { ALIVE } from '../server/columns.ts';
import { COORDINATOR_ROUTINES, SERVER_ROUTINES } from './routines.ts';

export const FORMAT_VERSION = 2;

/**
 * What format 2 adds to format 1 on every server. Each table needs a replica identity, or PostgreSQL would refuse
 * updates and deletes once the table is in a publication.
 */
export const SERVER_ADDITIONS = `
  ALTER TABLE slicedb.store REPLICA IDENTITY FULL;
  ALTER TABLE slicedb.entries REPLICA IDENTITY USING INDEX entries_by_key;
  ALTER TABLE slicedb.applied ADD PRIMARY KEY (version);
  ALTER TABLE slicedb.swept ADD PRIMARY KEY (version);
  ${SERVER_ROUTINES}`;

/** What format 2 adds to format 1 on the coordinator server. */
export const COORDINATOR_ADDITIONS = `
  CREATE TABLE slicedb.commits (
    version bigint PRIMARY KEY,
    at timestamptz NOT NULL DEFAULT clock_timestamp(),
    catalog bigint NOT NULL,
    shares jsonb NOT NULL,
    posted bigint NOT NULL DEFAULT 0,
    batch bigint,
    post integer,
    whole integer[],
    written bytea[]
  );
  ALTER TABLE slicedb.commits ALTER written SET STORAGE EXTERNAL;
  CREATE SEQUENCE slicedb.posts;
  CREATE TYPE slicedb.terms AS (
    since bigint, has_turn boolean, is_private boolean, servers integer[],
    read integer[], changed integer[], emptied integer[], whole integer[], dropped integer[],
    live integer[], staged integer[], fresh integer[]
  );
  CREATE UNLOGGED TABLE slicedb.inbox (
    batch bigint NOT NULL,
    post integer NOT NULL,
    part integer NOT NULL,
    id bigint,
    at timestamptz NOT NULL DEFAULT now(),
    terms slicedb.terms,
    read_from bytea[],
    read_to bytea[],
    written bytea[],
    server integer,
    trees integer[],
    buckets integer[],
    keys bytea[],
    contents bytea[],
    PRIMARY KEY (batch, post, part)
  );
  CREATE INDEX inbox_in_order ON slicedb.inbox (id) WHERE id IS NOT NULL;
  ALTER TABLE slicedb.inbox ALTER read_from SET STORAGE EXTERNAL, ALTER read_to SET STORAGE EXTERNAL,
    ALTER written SET STORAGE EXTERNAL, ALTER trees SET STORAGE EXTERNAL, ALTER buckets SET STORAGE EXTERNAL,
    ALTER keys SET STORAGE EXTERNAL, ALTER contents SET STORAGE EXTERNAL, SET (toast_tuple_target = 8160);
  ${COORDINATOR_ROUTINES}`;

export const SERVER_TABLES = `
  CREATE TABLE slicedb.store (
    format integer NOT NULL,
    id text NOT NULL,
    position integer NOT NULL,
    servers integer NOT NULL,
    slices integer NOT NULL,
    state text NOT NULL
  );
  CREATE TABLE slicedb.entries (
    born bigint NOT NULL DEFAULT 0,
    died bigint NOT NULL DEFAULT ${ALIVE},
    tree integer NOT NULL,
    bucket integer NOT NULL,
    key bytea NOT NULL,
    digest bytea NOT NULL,
    rest bytea NOT NULL,
    value bytea
  );
  ALTER TABLE slicedb.entries ALTER value SET STORAGE EXTERNAL, ALTER key SET STORAGE MAIN;
  CREATE UNIQUE INDEX entries_by_key ON slicedb.entries (tree, key, digest, died);
  CREATE INDEX entries_by_death ON slicedb.entries (died) WHERE died < ${ALIVE};
  CREATE TABLE slicedb.applied AS SELECT 0::bigint AS version;
  CREATE TABLE slicedb.swept AS SELECT 0::bigint AS version;
  ${SERVER_ADDITIONS}`;

export const COORDINATOR_TABLES = `
  CREATE TABLE slicedb.garbage (tree integer PRIMARY KEY, version bigint);
  CREATE SEQUENCE slicedb.trees AS integer START ${FIRST_USER_TREE} INCREMENT 2;
  ${COORDINATOR_ADDITIONS}
  INSERT INTO slicedb.commits (version, catalog, shares) VALUES (0, 0, '{}');`;

/** Removes a store whose creation did not finish. That store may be of format 1, which had `head` and `rounds`. */
export const DROP_TABLES = `
  DROP FUNCTION IF EXISTS slicedb.write, slicedb.merge, slicedb.is_free, slicedb.is_overtaken, slicedb.accept,
    slicedb.committed, slicedb.run_round;
  DROP TABLE IF EXISTS slicedb.store, slicedb.entries, slicedb.applied, slicedb.swept, slicedb.commits, slicedb.inbox,
    slicedb.garbage, slicedb.head, slicedb.rounds;
  DROP SEQUENCE IF EXISTS slicedb.trees, slicedb.posts;
  DROP TYPE IF EXISTS slicedb.terms;`;
