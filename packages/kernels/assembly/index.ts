// The kernels' entry points. `../src/exports.ts` gives their types to JavaScript.
export { allocate, extendBytes, freeBytes, newBytes, release } from './bytes';
export { followEntries } from './follow';
export { checksumOf, hash } from './hash';
export { leapCount } from './memory/cursor';
export { addWrite, findWrite, forgetAfter, freeMemtable, newMemtable, rangeChanged } from './memory/memtable';
export { countWrites, sumWrites } from './memory/sizes';
export { thinMemtable } from './memory/thinning';
export { newDelimitedScanner } from './rows/delimited';
export {
  addField,
  addKey,
  addKeyBatch,
  addKeyColumn,
  encodeRows,
  newEncoder,
  sliceBefore,
  sliceByParts,
} from './rows/encoder';
export { addColumn, addHeading, addNullText, newScanner, setOddCell, setText } from './rows/scanner';
export { beginFile, finishFile, freeBuilder, newBuilder } from './runs/builder';
export { cachedBytes, setCacheSize } from './runs/cache';
export { findInStack } from './runs/stack';
export {
  freeMerge,
  mergeList,
  mergeMemtable,
  mergePartitions,
  mergeStack,
  newMerge,
  skippedLines,
} from './sorting/merge';
export { newPartitions } from './sorting/partitioned-sort';
export { freePartitions, spreadEntries } from './sorting/partitions';
export { addParent, freeSieve, newSieve } from './sorting/sieve';
export { listEntries } from './sorting/sort';
export { transferSome } from './transfer';
