import type { GroupHeader, LogRecord } from '@slicedb/storage';
import {
  type FlushPoint,
  Log,
  obsoleteFiles,
  type RunFolder,
  readOwnSliceManifest,
  type SliceIdentity,
  type StoredTree,
} from '@slicedb/storage';

/** What recovery needs to know of a slice. */
export interface SliceReport {
  flushed: FlushPoint;
  /** The rounds after the checkpoint that its log has. */
  groups: GroupHeader[];
}

export interface InspectedSlice extends SliceReport {
  groups: LogRecord[];
  trees: ReadonlyMap<number, StoredTree>;
  /** Whether it has run files that its list does not name. */
  hasObsoleteFiles: boolean;
}

/** Reads a slice's list and log, and checks that its run files are there. It changes nothing, and needs no thread. */
export function inspectSlice(folder: RunFolder, identity: SliceIdentity, hasLog: boolean): InspectedSlice {
  const { disk } = folder.cache;
  const { state, trees } = readOwnSliceManifest(disk, folder.path, identity);
  const log = hasLog ? new Log(disk, folder.path, state, 'read') : undefined;
  log?.close();
  for (const { runs } of trees.values()) folder.checkSizes(runs);
  return {
    flushed: state,
    groups: log?.records ?? [],
    trees,
    hasObsoleteFiles: obsoleteFiles(folder, trees).length > 0,
  };
}
