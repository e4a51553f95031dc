// The migration scenario. A store of format 1 is opened for writing, under faults, until it has been migrated.

import assert from 'node:assert/strict';
import * as legacyFormat from '@slicedb/legacy-format';
import { DEFAULT_TUNING } from '@slicedb/slice-router';
import { expectContents, FIXTURES } from '../../fixtures/format-1-killed/contents.js';
import { InjectedError, planMigrationFaults } from '../simulator/faults.js';
import { HOME, MANIFEST } from '../simulator/machine.js';
import { Process } from '../simulator/process.js';
import { chooseTuning } from '../workload/workload.js';
import { checkLeftovers, liveTreesOf } from './leftovers.js';
import { maybeCutPower } from './power-cut.js';

const MAX_ATTEMPTS = 3;
const NEW_KEY = 2000;
const unpacked = new Map();

export class Migration {
  #machine;
  #fixture;
  #oldFiles;
  /** The status of the single write that follows the migration: 'not made', 'begun' or 'acknowledged'. */
  #write = 'not made';

  constructor(machine) {
    this.#machine = machine;
    this.#fixture = machine.random.pick(Object.keys(FIXTURES));
    if (!unpacked.has(this.#fixture)) unpacked.set(this.#fixture, Object.entries(FIXTURES[this.#fixture].files));
    this.#oldFiles = unpacked.get(this.#fixture);
    machine.trace('fixture', this.#fixture);
    for (const [name, bytes] of this.#oldFiles) machine.install(`${HOME}/${name}`, bytes);
  }

  async run() {
    const { random } = this.#machine;
    for (let left = MAX_ATTEMPTS; left > 0 && this.#write === 'not made'; left--) {
      await this.#runProcess(planMigrationFaults(random), false, (opened, process) => this.#writeOnce(opened, process));
      if (this.#write === 'not made' && random.chance(0.3)) {
        await this.#runProcess({}, true, ({ env }) => expectContents(env, this.#fixture));
      }
    }
    await this.#runProcess({}, false, (opened, process) => this.#checkAll(opened, process));
  }

  async #runProcess(plans, readOnly, use) {
    const { random } = this.#machine;
    const process = new Process(this.#machine, plans);
    const { faults } = process;
    // The fixtures are large enough to reach these limits. Smaller limits would only slow the seed down.
    const sizes = { fileBytes: random.pick([4000, 1_000_000]), stepEntries: random.pick([50, 1000]) };
    const tuning = { ...DEFAULT_TUNING, ...chooseTuning(random), ...sizes, cacheSize: 100_000 };
    await process.run(async () => {
      let opened;
      try {
        opened = await process.open({
          create: false,
          readOnly,
          sync: true,
          tuning,
          legacyFormat: async () => legacyFormat,
        });
        await use(opened, process);
      } catch (error) {
        if (!faults.expectedCodes.has(error.code) && !(error instanceof InjectedError)) throw error;
      }
      await opened?.env.close();
    });
    if (!faults.dead && !faults.expectedCodes.has('DB_RUNRECOVERY')) process.checkClosed();
    this.#checkOldFiles();
    if (maybeCutPower(process)) this.#checkOldFiles();
    const { format, state } = this.#machine.manifestAt();
    if (!readOnly) process.tally(`migration: a process leaves format ${format}${format > 1 ? `, ${state}` : ''}`);
  }

  /** Checks that no old file has changed while the manifest says format 1, since the old release may still open it. */
  #checkOldFiles() {
    if (this.#machine.manifestAt().format !== 1) return;
    for (const [name, bytes] of this.#oldFiles) {
      if (this.#machine.find(`${HOME}/${name}`)?.bytes.equals(bytes)) continue;
      throw new Error(`${name} has changed while ${MANIFEST} says format 1.`);
    }
  }

  async #writeOnce({ env }, { faults }) {
    if (faults.dead) return;
    this.#write = 'begun';
    await (await env.database('drafts')).put(NEW_KEY, 'new');
    if (!faults.dead) this.#write = 'acknowledged';
  }

  async #checkAll({ env, backend }, process) {
    const isThere = await (await env.database('drafts')).delete(NEW_KEY);
    if (this.#write !== 'begun') assert.equal(isThere, this.#write === 'acknowledged', 'The write after the migration');
    await expectContents(env, this.#fixture);
    const trees = liveTreesOf(backend);
    await env.close();
    assert.equal(this.#machine.manifestAt().format, 2);
    checkLeftovers(process, trees);
  }
}
