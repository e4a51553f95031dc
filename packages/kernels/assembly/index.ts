// The kernels' entry points. `../src/exports.ts` declares their types for JavaScript.
export { allocate, extendBytes, freeBytes, newBytes, release } from './bytes';
export { followEntries } from './follow';
export { checksumOf, hash } from './hash';
export { leapCount } from './memory/cursor';
export { addWrite, findChange, findWrite, forgetAfter, freeMemtable, newMemtable } from './memory/memtable';
export { countWrites, sumWrites } from './memory/sizes';
export { collectVersions } from './memory/version-gc';
export {
  addListSource,
  addMemtableSource,
  addPartitionsSource,
  addStackSource,
  freeMergeIterator,
  newMergeIterator,
  skippedLines,
} from './merge/iterator';
export { stepMerge } from './merge/merge';
export { addParent, freePrefilter, newPrefilter } from './merge/prefilter';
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
export { newPartitions } from './sorting/partitioned-sort';
export { freePartitions, spreadEntries } from './sorting/partitions';
export { listEntries } from './sorting/sort';
