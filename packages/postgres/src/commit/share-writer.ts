// Writes one server's share of a round. An entry is never changed: its row dies, and a new one is born.
import type { Mutation } from '@slicedb/core';
import type { Layers } from '../read/view.ts';
import { ALIVE } from '../schema.ts';
import { byteaArray, keyDigest, keyRest, keyStart, numberArray } from '../server/columns.ts';
import type { Connection } from '../server/connection.ts';

const STATEMENT_BYTES = 8 * 2 ** 20;
const ROW_BYTES = 64;

const LIVE_ROW = `FROM slicedb.entries e WHERE e.tree = w.tree AND e.key = w.key AND e.digest = w.digest AND e.died = ${ALIVE}`;
const INSERT = 'INSERT INTO slicedb.entries (born, tree, bucket, key, digest, rest, value)';

/** Going by row address leaves the planner no join to get wrong. A row at or above its `floor` stays. */
const retire = (writes: string): string => `
  UPDATE slicedb.entries SET died = $1
  WHERE ctid = ANY (ARRAY (SELECT (SELECT ctid ${LIVE_ROW} AND (w.floor IS NULL OR e.value < w.floor)) FROM ${writes}))`;

const RETIRE = {
  name: 'retire',
  text: retire('unnest($2::int[], $3::bytea[], $4::bytea[], $5::bytea[]) w (tree, key, digest, floor)'),
};
const ADD = {
  name: 'add',
  text: `${INSERT} SELECT $1, tree, bucket, key, digest, rest, value
    FROM unnest($2::int[], $3::bytea[], $4::bytea[], $5::bytea[], $6::int[], $7::bytea[], $8::bytea[])
      w (tree, key, digest, floor, bucket, rest, value)
    WHERE value IS NOT NULL AND (floor IS NULL OR (SELECT ctid ${LIVE_ROW}) IS NULL)`,
};

const RETIRE_UNDER_LAYER = retire(
  '(SELECT $2::int AS tree, key, digest, NULL::bytea AS floor FROM slicedb.entries WHERE tree = $3) w',
);
const ADD_LAYER = `${INSERT} SELECT $1, $2, bucket, key, digest, rest, value FROM slicedb.entries
  WHERE tree = $3 AND value IS NOT NULL`;

function* statementsWorth(writes: Mutation[]): Generator<Mutation[]> {
  for (let start = 0, end = 0; start < writes.length; start = end) {
    for (let bytes = 0; end < writes.length && bytes < STATEMENT_BYTES; end++) {
      bytes += ROW_BYTES + writes[end].key.length + (writes[end].value?.length ?? 0);
    }
    yield writes.slice(start, end);
  }
}

function send(connection: Connection, version: number, writes: Mutation[]): Promise<unknown>[] {
  const rows = [
    version,
    numberArray(writes.map(({ tree }) => tree)),
    byteaArray(writes.map(({ key }) => keyStart(key))),
    byteaArray(writes.map(({ key }) => keyDigest(key))),
    byteaArray(writes.map(({ raise, value }) => (raise ? value : undefined))),
  ];
  const contents = [
    numberArray(writes.map(({ bucket }) => bucket)),
    byteaArray(writes.map(({ key }) => keyRest(key))),
    byteaArray(writes.map(({ value }) => value)),
  ];
  return [connection.query(RETIRE, rows), connection.query(ADD, [...rows, ...contents])];
}

export interface ShareContent {
  version: number;
  writes: Mutation[];
  layers: Layers;
}

/** Sends `ending` right behind the last statement, so that a share of ordinary size takes one round trip. */
export async function writeShare(
  connection: Connection,
  { version, writes, layers }: ShareContent,
  ending?: () => Promise<unknown>,
): Promise<void> {
  let sent: Promise<unknown>[] = [...layers].flatMap((trees) =>
    [RETIRE_UNDER_LAYER, ADD_LAYER].map((statement) => connection.query(statement, [version, ...trees])),
  );
  for (const some of statementsWorth(writes)) {
    if (sent.length > 0) await Promise.all(sent);
    sent = send(connection, version, some);
  }
  await Promise.all([...sent, ending?.()]);
}
