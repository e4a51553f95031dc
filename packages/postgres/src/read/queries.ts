// The statements that read entries. Each serves many requests at once. The first column of a result row is the number
// of its request, counted from 1.
import type { Statement } from '../server/connection.ts';

/** A page ends once it has this many bytes, and a longer value is fetched in pieces of this size. */
export const PIECE_BYTES = 4 * 2 ** 20;

/**
 * Adds a row for "request 0" to a statement. The row has the latest version that the server has applied, and the oldest
 * version that garbage collection has left readable. The reader checks the requested version against both.
 */
function guarded(name: string, columns: number, text: string): Statement {
  const guard = 'SELECT 0, (SELECT max(version) FROM slicedb.applied), (SELECT max(version) FROM slicedb.swept)';
  return { name, text: `${guard}${', NULL'.repeat(columns - 3)} UNION ALL ${text}` };
}

const VISIBLE = 'e.tree = q.tree AND e.died > q.version AND e.born <= q.version';

export type GetRow = [request: string, length: string | null, unused: string, piece: string | null];

export const GET = guarded(
  'get',
  4,
  `SELECT q.n, octet_length(value), 0, substring(value FROM q.start + 1 FOR ${PIECE_BYTES})
  FROM unnest($1::int[], $2::bigint[], $3::int[], $4::bytea[], $5::bytea[])
    WITH ORDINALITY q (tree, version, start, key, digest, n),
  LATERAL (
    SELECT value FROM slicedb.entries e WHERE ${VISIBLE} AND e.key = q.key AND e.digest = q.digest ORDER BY died LIMIT 1
  ) found`,
);

export type ScanRow = [request: string, length: string | null, bucket: string, piece: string | null, key: string];

/** The index orders keys by their first 2,000 bytes, so the server has to sort only keys that share those bytes. */
function scan(direction: 'ASC' | 'DESC'): Statement {
  const order = `ORDER BY key ${direction}, rest ${direction}`;
  const size = 'octet_length(key) + octet_length(rest) + coalesce(octet_length(value), 0)';
  return guarded(
    `scan ${direction}`,
    5,
    `SELECT q.n, octet_length(value), bucket, substring(value FOR ${PIECE_BYTES}), key || rest
    FROM unnest($1::int[], $2::bigint[], $3::int[], $4::bytea[], $5::bytea[], $6::bytea[], $7::bytea[])
      WITH ORDINALITY q (tree, version, most, gte, gte_rest, lt, lt_rest, n),
    LATERAL (
      SELECT *, sum(${size}) OVER (${order} ROWS UNBOUNDED PRECEDING) - (${size}) AS before
      FROM (
        SELECT key, rest, bucket, value FROM slicedb.entries e
        WHERE ${VISIBLE} AND key >= q.gte AND key <= q.lt
          AND (key > q.gte OR rest >= q.gte_rest) AND (key < q.lt OR rest < q.lt_rest)
        ${order} LIMIT q.most
      ) page
    ) found
    WHERE before < ${PIECE_BYTES}`,
  );
}

export const SCAN_FORWARD = scan('ASC');
export const SCAN_BACKWARD = scan('DESC');

export type MeasureRow = [request: string, records: string, bytes: string, slice: string];

export const MEASURE = guarded(
  'measure',
  4,
  `SELECT q.n, records, bytes, slice
  FROM unnest($1::int[], $2::bigint[]) WITH ORDINALITY q (tree, version, n),
  LATERAL (
    SELECT get_byte($3, bucket) AS slice, count(*) AS records,
      sum(octet_length(key) + octet_length(rest) + octet_length(value)) AS bytes
    FROM slicedb.entries e WHERE ${VISIBLE} GROUP BY 1
  ) found`,
);
