import type { Index } from '../catalog/secondary-index.ts';

/**
 * Returns the id of the extra stream for a local unique index. Other streams have the id of their database or index.
 */
export const uniquenessStream = (index: Index): number => index.record.id + 2 ** 31;

/**
 * A local index's entries are stored with their records, so equal keys can be on different slices. Copies placed by
 * secondary key bring them together for the uniqueness check.
 */
export const needsUniquenessStream = ({ record }: Index): boolean => record.local && record.unique;
