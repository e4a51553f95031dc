// Finds the key that made the coordinator server refuse a change. The SQL functions that validate are part of the
// stored format and only say that there was a conflict, so this repeats their search in `slicedb.commits`.
import type { ChangedKey, ReadSet } from '@slicedb/core';
import type { Cluster } from '../cluster.ts';
import { fromBytea, INDEXED_KEY_BYTES } from '../server/columns.ts';
import { conflictKey, readBounds } from './request.ts';

const TREE_BYTES = 4;

/** Sorts the bounds of the read ranges together with the keys written since, and returns a key inside a range. */
const WRITTEN_KEY = `
  SELECT key FROM (
    SELECT key, step, sum(step) OVER (ORDER BY key, step = 0 ROWS UNBOUNDED PRECEDING) AS depth
    FROM (
      SELECT unnest($2::bytea[]), 1 UNION ALL SELECT unnest($3::bytea[]), -1
      UNION ALL SELECT unnest(written), 0 FROM slicedb.commits WHERE version > $1
    ) steps (key, step)
  ) walk WHERE step = 0 AND depth > 0 LIMIT 1`;
const TREES_WRITTEN_WHOLE = 'SELECT DISTINCT unnest(whole) FROM slicedb.commits WHERE version > $1';

export async function findChange(
  { coordinator }: Cluster,
  reads: ReadSet,
  since: number,
): Promise<ChangedKey | undefined> {
  const [row] = await coordinator.query(WRITTEN_KEY, [since, ...readBounds(reads)]);
  if (row) return changedKeyOf(fromBytea(row[0]), reads);
  const whole = (await coordinator.query(TREES_WRITTEN_WHOLE, [since])).map(([tree]) => Number(tree));
  const read = [...reads.points, ...reads.ranges].find(({ tree }) => whole.includes(tree));
  return read && { tree: read.tree };
}

function changedKeyOf(written: Buffer, { points }: ReadSet): ChangedKey {
  const tree = written.readUInt32BE();
  const key = written.toString('latin1', TREE_BYTES);
  if (key.length < INDEXED_KEY_BYTES) return { tree, key };
  // The key may have been truncated, so it is known in full only if the change read it by itself.
  const truncated = written.toString('latin1');
  return { tree, key: points.find((point) => conflictKey(point.tree, point.key) === truncated)?.key };
}
