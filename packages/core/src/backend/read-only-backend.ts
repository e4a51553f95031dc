import { DbError } from '@slicedb/encoding';
import type { EnvironmentStat } from '../api/reports.ts';
import type { Backend, View, ViewKind } from './backend.ts';
import { EMBEDDED_CAPABILITIES } from './capabilities.ts';

function refuse(): never {
  throw new DbError('EACCES', 'Cannot change the store: it was opened with readOnly. Open the store without it.');
}

/** The base class of the embedded backends that never write. Core refuses a write before it reaches the backend. */
export abstract class ReadOnlyBackend implements Backend {
  readonly capabilities = EMBEDDED_CAPABILITIES;
  readonly readOnly = true;
  readonly scratchDirectory = undefined;
  readonly commits: EnvironmentStat['commits'] = { singleSlice: 0, twoPhase: 0 };
  readonly allocateTree = refuse;
  readonly commit = refuse;
  readonly acquireLease = refuse;
  readonly startLoad = refuse;
  readonly compact = refuse;
  readonly reslice = refuse;
  abstract readonly shared: boolean;
  abstract readonly sliceCount: number;

  /** Never throws, because only a failed write makes a store fail with DB_RUNRECOVERY. */
  check(): void {}

  abstract view(kind: ViewKind): View;
  abstract verify(): Promise<string[]>;
  abstract close(): Promise<void>;
}
