// What a store keeps in PostgreSQL. docs/postgres.md describes it.
import { FIRST_USER_TREE, type Hold } from '@slicedb/core';
import type { Connection } from './server/connection.ts';

export const FORMAT_VERSION = 1;

/** The `died` of an entry that nothing has replaced or deleted. */
export const ALIVE = '9223372036854775807';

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
  CREATE TABLE slicedb.applied AS SELECT 0::bigint AS version, 0::bigint AS previous;
  CREATE TABLE slicedb.swept AS SELECT 0::bigint AS version;`;

export const HOME_TABLES = `
  CREATE TABLE slicedb.head AS
    SELECT 0::bigint AS version, 0::bigint AS catalog, '{}'::json AS shares, NULL::json AS hold;
  CREATE TABLE slicedb.rounds (
    version bigint PRIMARY KEY,
    at timestamptz NOT NULL DEFAULT clock_timestamp(),
    token text NOT NULL,
    footprint bytea NOT NULL
  );
  CREATE TABLE slicedb.garbage (tree integer PRIMARY KEY, version bigint);
  CREATE SEQUENCE slicedb.trees AS integer START ${FIRST_USER_TREE} INCREMENT 2;`;

export const DROP_TABLES = `
  DROP TABLE IF EXISTS slicedb.store, slicedb.entries, slicedb.applied, slicedb.swept,
    slicedb.head, slicedb.rounds, slicedb.garbage;
  DROP SEQUENCE IF EXISTS slicedb.trees;`;

/** 'slic' in ASCII, which keeps the locks apart from those of other programs. */
const LOCK_CLASS = 0x736c6963;

/** The arguments of the advisory locks on the home server. */
export const Lock = {
  commit: `${LOCK_CLASS}, 1`,
  load: `${LOCK_CLASS}, 2`,
  sweep: `${LOCK_CLASS}, 3`,
  create: `${LOCK_CLASS}, 4`,
} as const;

/** A pin is a shared advisory lock with 'sl' in its top 16 bits, and a version in the other 48. */
export const PIN_CLASS = 0x736c;

/** A server's part in a round. */
export interface Share {
  version: number;
  token: string;
}

/** The state of the store after a round. */
export interface Head {
  version: number;
  /** The last round that wrote to the catalog or the shapes. */
  catalog: number;
  /** By position, the last round in which each server but the home took part. */
  shares: Record<number, Share | undefined>;
  hold: (Hold & { token: string }) | null;
}

const READ_HEAD = { name: 'head', text: 'SELECT row_to_json(head) FROM slicedb.head' };

export async function readHead(home: Connection): Promise<Head> {
  const [[json]] = await home.query(READ_HEAD);
  return JSON.parse(json);
}
