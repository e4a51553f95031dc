// Several processes have one store open at once, with power cuts between their gatherings.
import { TOKENS_TREE } from '@slicedb/core';
import { ALL_KEYS, decodeTuple } from '@slicedb/encoding';
import { checkHistory } from '../workload/history.js';
import { pause, Session } from '../workload/session.js';
import { chooseFullTuning, chooseProfile } from '../workload/workload.js';
import { BACKUPS, HOME } from '../world/machine.js';
import { Neighbour } from '../world/neighbour.js';
import { Process } from '../world/process.js';
import { Presences } from '../world/transport.js';
import { collectBackups } from './backups.js';
import { Gathering } from './gathering.js';
import { checkLeftovers, treesOf } from './leftovers.js';

export class Sharing {
  #machine;
  /** The { state, slices } that the last gathering has left. */
  #found;

  constructor(machine) {
    this.#machine = machine;
    machine.install(BACKUPS);
    machine.install(HOME);
  }

  async run() {
    const machine = this.#machine;
    const { random } = machine;
    const profile = chooseProfile(random);
    this.#found = { state: {}, slices: random.pick(profile.sliceCounts) };
    for (let left = random.pick([1, 1, 2]); left > 0; left--) {
      const before = this.#found;
      const gathering = new Gathering(machine, profile, before);
      const journal = await gathering.run();
      // Otherwise a later cut could take back what has been judged.
      const isCut = gathering.isCut || left > 1 || random.chance(0.3);
      machine.trace(isCut ? 'power cut' : 'all have ended');
      if (isCut) machine.cutPower();
      await collectBackups(machine, journal);
      await this.#look();
      checkHistory(before, journal, this.#found, isCut && gathering.showsUnsynced);
      await this.#follow();
    }
    await this.#tidy();
  }

  #options(readOnly) {
    const tuning = chooseFullTuning(this.#machine.random);
    return { defaultSlices: this.#found.slices, create: true, readOnly, sync: true, tuning };
  }

  /** It changes nothing, so the next processes meet the store as it was left. */
  async #look() {
    const process = new Process(this.#machine);
    if ((this.#machine.manifestAt()?.state ?? 'creating') === 'creating') {
      this.#found = { ...this.#found, state: {} };
      return;
    }
    await process.run(async () => {
      const session = new Session((await process.open(this.#options(true))).env);
      this.#found = await session.survey();
      await session.close();
    });
  }

  /** A shared opening with nobody else about must find the same as a plain one. */
  async #alone(readOnly, use) {
    const stage = new Process(this.#machine);
    const process = new Neighbour(stage, new Presences(), readOnly ? 'lone follower' : 'last owner', {});
    const live = async () => {
      const opened = await process.join(this.#options(readOnly));
      if (!opened) return;
      const session = new Session(opened.env);
      checkHistory(this.#found, [], await session.survey(), false);
      await use?.(session, opened.backend);
      await session.close();
    };
    await stage.run(() => process.start(live));
    process.checkLeft();
    process.checkClosed();
    return process;
  }

  #follow() {
    return this.#alone(true);
  }

  async #tidy() {
    let trees;
    const process = await this.#alone(false, async (session, backend) => {
      await session.verify();
      await pause(1000);
      checkReceipts(backend);
      trees = [...treesOf(backend), TOKENS_TREE];
    });
    checkLeftovers(process, trees);
  }
}

/** A receipt's key is a sender and a slot. */
function checkReceipts(backend) {
  const view = backend.view('brief');
  const keys = view.scan(TOKENS_TREE, ALL_KEYS, { limit: 100 }).entries.map(({ key }) => decodeTuple(key));
  view.release();
  const left = keys.filter(Array.isArray);
  if (left.length > 0) throw new Error(`Receipts of openings that are gone are left: ${left.join(' ')}`);
}
