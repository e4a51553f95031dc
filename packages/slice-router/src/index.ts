export { createCopyTarget, fill, finishFilling } from './backup/copy-target.ts';
export { isBookkeepingTree } from './commit/commit-group.ts';
export type { Proposal, RemoteChange, ViewRef } from './commit/committer.ts';
export * from './host/host.ts';
export * from './host/tuning.ts';
export { SliceLoader } from './load/slice-loader.ts';
export { openStore, type StoreOptions } from './open.ts';
export { MvccState } from './read/mvcc-state.ts';
export { inThreadScrubber, scrubStore } from './read/scrub.ts';
export { SliceView } from './read/slice-view.ts';
export type { SliceSource } from './read/version.ts';
export { decide, slicesAhead } from './recovery/decide.ts';
export { combineLogged } from './recovery/logged-writes.ts';
export { type CommittedState, readCommitted } from './recovery/read-committed.ts';
export { isPlainBatch, type Replayed, replay } from './recovery/replay.ts';
export { Router } from './router.ts';
export { openDamagedStore } from './salvage/damaged-store.ts';
export { INITIAL_FLUSH_POINT } from './slices/create.ts';
export { SliceFiles } from './slices/slice-files.ts';
export { Slices } from './slices/slices.ts';
export {
  decodeWatermark,
  IDLE_LEASE_FACTOR,
  isClosedWatermark,
  REOPEN_MS,
  stampOf,
  WATERMARK_BYTES,
  WATERMARK_FILE,
  type Watermark,
} from './watermark/watermark.ts';
