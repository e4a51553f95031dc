import { type RunFolder, type StoredTree, strayFiles } from '@slicedb/storage';
import { Log } from './log/log.ts';
import type { LogRecord, RoundHeader } from './log/log-record.ts';
import { type Checkpoint, readSliceList, type SliceIdentity } from './slice-state.ts';

/** What recovery needs to know of a slice. */
export interface SliceReport {
  checkpoint: Checkpoint;
  /** The rounds after the checkpoint that its log has. */
  rounds: RoundHeader[];
}

export interface InspectedSlice extends SliceReport {
  rounds: LogRecord[];
  trees: ReadonlyMap<number, StoredTree>;
  /** Whether it has run files that its list does not name. */
  hasStrayFiles: boolean;
}

/** Reads a slice's list and log, and checks that its run files are there. It changes nothing, and needs no thread. */
export function inspectSlice(folder: RunFolder, identity: SliceIdentity, hasLog: boolean): InspectedSlice {
  const { disk } = folder.cache;
  const { state, trees } = readSliceList(disk, folder.path, identity);
  const log = hasLog ? new Log(disk, folder.path, state, 'read') : undefined;
  log?.close();
  for (const { runs } of trees.values()) folder.checkSizes(runs);
  return { checkpoint: state, rounds: log?.records ?? [], trees, hasStrayFiles: strayFiles(folder, trees).length > 0 };
}
