import { decodeTuple, toByteString } from '@slicedb/encoding';
import type { Mutation } from '../backend/backend.ts';
import { CATALOG_TREE, COUNTERS_TREE, SHAPES_TREE } from '../format/trees.ts';
import { Catalog, SYSTEM_BUCKET } from './catalog.ts';

function isRecordOf(name: unknown, stored: Buffer): boolean {
  const { record } = new Catalog().table(JSON.parse(stored.toString()));
  return record.name === name && Number.isInteger(record.tree) && Array.isArray(record.children);
}

function isShape(stored: Buffer): boolean {
  const fields: unknown = JSON.parse(stored.toString());
  return Array.isArray(fields) && fields.every((field) => typeof field === 'string');
}

/**
 * Checks that a write received from another process leaves the system trees readable. One bad entry in those trees
 * would break every instance.
 */
export function isWellFormed({ tree, key, bucket, value }: Mutation): boolean {
  if (tree !== CATALOG_TREE && tree !== SHAPES_TREE && tree !== COUNTERS_TREE) return true;
  try {
    const name = decodeTuple(key);
    if (!value || bucket !== SYSTEM_BUCKET) return bucket === SYSTEM_BUCKET;
    if (tree === COUNTERS_TREE) return typeof decodeTuple(toByteString(value)) === 'number';
    return tree === CATALOG_TREE ? isRecordOf(name, value) : isShape(value);
  } catch {
    return false;
  }
}
