import { bindings } from './bindings.js';
import { callers } from './callers.js';
import { commonMistakes } from './common-mistakes.js';
import { compaction } from './compaction.js';
import { cursors } from './cursors.js';
import { everydayCalls } from './everyday-calls.js';
import { foreignKeys } from './foreign-keys.js';
import { joins } from './joins.js';
import { keysAndScans } from './keys-and-scans.js';
import { longKeys } from './large-data.js';
import { loadSources } from './load-sources.js';
import { loads } from './loads.js';
import { misuse } from './misuse.js';
import { partialRecords } from './partial-records.js';
import { recordNumbers } from './record-numbers.js';
import { removal } from './removal.js';
import { reopening } from './reopening.js';
import { secondaryIndexes } from './secondary-indexes.js';
import { slicing } from './slicing.js';
import { transactions } from './transactions.js';
import { values } from './values.js';

/** Defines the tests of the public API that every backend must pass. Concurrency is tested in isolation.js. */
export function contract(backend) {
  keysAndScans(backend);
  longKeys(backend);
  bindings(backend);
  slicing(backend);
  transactions(backend);
  secondaryIndexes(backend);
  joins(backend);
  foreignKeys(backend);
  loads(backend);
  cursors(backend);
  recordNumbers(backend);
  partialRecords(backend);
  removal(backend);
  compaction(backend);
  reopening(backend);
  misuse(backend);
  values(backend);
  commonMistakes(backend);
  everydayCalls(backend);
  callers(backend);
  loadSources(backend);
}
