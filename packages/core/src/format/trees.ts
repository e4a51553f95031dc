/**
 * Identifies a tree, which is an ordered map of bytes. Trees with even ids are read mostly by whole keys, and those
 * with odd ids by ranges. A tree that was never written to is empty.
 */
export type TreeId = number;

export const CATALOG_TREE: TreeId = 2;
export const SHAPES_TREE: TreeId = 4;
export const COUNTERS_TREE: TreeId = 6;
/** Holds a shared store's idempotency tokens. Copies and backups leave it out. */
export const TOKENS_TREE: TreeId = 8;
export const SYSTEM_TREES: readonly TreeId[] = [SHAPES_TREE, COUNTERS_TREE, CATALOG_TREE];
export const FIRST_USER_TREE: TreeId = 16;

export const isRangeTree = (tree: TreeId): boolean => tree % 2 === 1;
