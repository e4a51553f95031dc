import type { Index } from '../catalog/secondary-index.ts';

/** A stream has the id of its database or index. This one is an extra, for an index that is both local and unique. */
export const uniquenessStream = (index: Index): number => index.record.id + 2 ** 31;

/** Its entries lie with their records, so copies placed by the secondary key are needed to find equal keys. */
export const needsUniquenessStream = ({ record }: Index): boolean => record.local && record.unique;
