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

/** What `decide` needs to know about a slice. */
export interface SliceReport {
  flushed: FlushPoint;
  /** The commit groups in its log that come after its flush point. */
  groups: GroupHeader[];
}

export interface InspectedSlice extends SliceReport {
  groups: LogRecord[];
  trees: ReadonlyMap<number, StoredTree>;
  /** True if the slice has run files that its manifest does not list. */
  hasObsoleteFiles: boolean;
}

/** Reads a slice's manifest and log, and checks that its run files exist. It changes nothing, and needs no thread. */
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
