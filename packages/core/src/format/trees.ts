/** A tree with an even id is read by whole keys, and one with an odd id by ranges. One never written to is empty. */
export type TreeId = number;

export const CATALOG_TREE: TreeId = 2;
export const SHAPES_TREE: TreeId = 4;
export const COUNTERS_TREE: TreeId = 6;
/** For a backend's own use. It is no part of a copy. */
export const TOKENS_TREE: TreeId = 8;
export const SYSTEM_TREES: readonly TreeId[] = [SHAPES_TREE, COUNTERS_TREE, CATALOG_TREE];
export const FIRST_USER_TREE: TreeId = 16;

export const isRangeTree = (tree: TreeId): boolean => tree % 2 === 1;
