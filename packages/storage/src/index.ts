export { type CompactionState, Compactor } from './compaction/compactor.ts';
export { isUrgent } from './compaction/policy.ts';
export type * from './disk/disk.ts';
export {
  Damage,
  damaged,
  explain,
  isTransient,
  orDamage,
  SALVAGE_ADVICE,
} from './disk/failures.ts';
export { nodeDisk } from './disk/node-disk.ts';
export { openFile, removeEmptyFolder, removeFile, removeTree, renameFile, retryWhileInUse } from './disk/node-paths.ts';
export {
  createLikeStore,
  imitateStore,
  inheritFolderPermissions,
  makeFolderLikeStore,
} from './disk/node-permissions.ts';
export { readWholeFile, writeWholeFile } from './disk/whole-files.ts';
export * from './flush-point.ts';
export { Log, logPath } from './log/log.ts';
export { LogFile } from './log/log-file.ts';
export type { GroupHeader, LogRecord } from './log/log-record.ts';
export { type LoggedGroup, LogTail } from './log/log-tail.ts';
export { logVersionEdit, VERSION_EDITS_TREE, VersionEdits } from './log/version-edits.ts';
export type { NewFiles } from './runs/new-files.ts';
export { PinnedFolder } from './runs/pinned-folder.ts';
export * from './runs/run.ts';
export { RunFolder } from './runs/run-folder.ts';
export { readRuns } from './runs/run-scan.ts';
export { RunWriter } from './runs/run-writer.ts';
export { type ScrubRequest, type ScrubStep, scrubStep } from './runs/scrub.ts';
export {
  readOwnSliceManifest,
  readSliceManifest,
  SLICE_MANIFEST_FILE,
  type SliceManifest,
} from './runs/slice-manifest.ts';
export { type FlushPointJson, flushPointFromJson, flushPointToJson } from './runs/stored-forms.ts';
export { ThreadCache } from './runs/thread-cache.ts';
export { obsoleteFiles, removeRunsAndManifest, type TreeChanges, VersionSet, withChanges } from './runs/version-set.ts';
export { checkSpares } from './salvage/check-spares.ts';
export { mergeSorted } from './salvage/merge-sorted.ts';
export { readBothManifests, type SalvagedLog, salvageLog } from './salvage/salvage-slice.ts';
export { salvageTree } from './salvage/salvage-tree.ts';
export { Sorter } from './sorting/sorter.ts';
