export { SliceLevel, type SliceLevelOpenOptions, type SliceLevelOptions } from './level/slice-level.ts';
