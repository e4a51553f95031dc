import type { Compaction } from '../flush/compaction.ts';
import type { Flusher } from '../flush/flusher.ts';
import type { Reclaimer } from '../flush/reclaimer.ts';
import type { MvccState } from '../read/mvcc-state.ts';
import type { Slices } from '../slices/slices.ts';
import type { GroupCommitter } from './group-committer.ts';
import type { WriteBarriers } from './write-barriers.ts';

/** The components of an open store, which commits, loads and reslices all work with. */
export interface RouterParts {
  slices: Slices;
  mvcc: MvccState;
  groupCommitter: GroupCommitter;
  flusher: Flusher;
  compaction: Compaction;
  reclaimer: Reclaimer;
  barriers: WriteBarriers;
}
