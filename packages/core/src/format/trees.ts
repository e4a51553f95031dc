/**
 * Identifies a tree, which is an ordered map of bytes. Trees with even ids are read mostly by whole keys, and those
 * with odd ids by ranges. A tree that was never written to is empty.
 */
export type TreeId = number;

export const CATALOG_TREE: TreeId = 2;
/** Holds the record shapes. A shape is a list of field names, which is stored once so that records can omit them. */
export const SHAPES_TREE: TreeId = 4;
/**
 * Holds a counter for each recno and queue database: the highest record number that the database has used. One more
 * counter holds the highest id of a removed database or index.
 */
export const COUNTERS_TREE: TreeId = 6;
/**
 * Holds a shared store's idempotency tokens, from which a process that lost its connection learns whether its commit
 * succeeded. Copies and backups leave this tree out.
 */
export const TOKENS_TREE: TreeId = 8;
export const SYSTEM_TREES: readonly TreeId[] = [SHAPES_TREE, COUNTERS_TREE, CATALOG_TREE];
export const FIRST_USER_TREE: TreeId = 16;

export const isRangeTree = (tree: TreeId): boolean => tree % 2 === 1;
