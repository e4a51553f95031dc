import type { Index } from '../catalog/secondary-index.ts';

/**
 * A load sorts its entries in streams, each of which normally has the id of its database or index. This returns the id
 * of the extra stream that checks a local unique index.
 */
export const uniquenessStream = (index: Index): number => index.record.id + 2 ** 31;

/**
 * A local index's entries are stored with their records, so equal secondary keys can be on different slices. If the
 * index is unique, an extra stream holds copies placed by secondary key, which brings equal keys together.
 */
export const needsUniquenessStream = ({ record }: Index): boolean => record.local && record.unique;
