// The sharing scenario. Several processes use one store at once, in one or two phases with a power cut between them.
import { TOKENS_TREE } from '@slicedb/core';
import { ALL_KEYS, decodeTuple } from '@slicedb/encoding';
import { BACKUPS, HOME } from '../simulator/machine.js';
import { PeerProcess } from '../simulator/peer-process.js';
import { Process } from '../simulator/process.js';
import { LockRegistry } from '../simulator/transport.js';
import { checkHistory } from '../workload/history-checker.js';
import { pause, Session } from '../workload/session.js';
import { chooseFullTuning, chooseProfile } from '../workload/workload.js';
import { collectBackups } from './backups.js';
import { checkLeftovers, liveTreesOf } from './leftovers.js';
import { SharingPhase } from './sharing-phase.js';

export class Sharing {
  #machine;
  /** The store's { state, slices } after the last phase. */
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
      const phase = new SharingPhase(machine, profile, before);
      const history = await phase.run();
      // Always cut the power between phases. Otherwise a later cut could lose commits that were already checked.
      const isPowerCut = phase.isPowerCut || left > 1 || random.chance(0.3);
      machine.trace(isPowerCut ? 'power cut' : 'all processes have exited');
      if (isPowerCut) machine.cutPower();
      await collectBackups(machine, history);
      await this.#readState();
      checkHistory(before, history, this.#found, isPowerCut && phase.mayExposeUnsynced);
      await this.#checkAsReplica();
    }
    await this.#checkAsLastOwner();
  }

  #options(readOnly) {
    const tuning = chooseFullTuning(this.#machine.random);
    return { defaultSlices: this.#found.slices, create: true, readOnly, sync: true, tuning };
  }

  /** Reads the store's state through a read-only instance, so that the next processes still have to recover it. */
  async #readState() {
    const process = new Process(this.#machine);
    if ((this.#machine.manifestAt()?.state ?? 'creating') === 'creating') {
      this.#found = { ...this.#found, state: {} };
      return;
    }
    await process.run(async () => {
      const session = new Session((await process.open(this.#options(true))).env);
      this.#found = await session.readState();
      await session.close();
    });
  }

  /** Opens the store as its only replica or owner, and checks that the state matches what `#readState` found. */
  async #checkAlone(readOnly, use) {
    const driver = new Process(this.#machine);
    const process = new PeerProcess(driver, new LockRegistry(), readOnly ? 'lone replica' : 'last owner', {});
    const main = async () => {
      const opened = await process.join(this.#options(readOnly));
      if (!opened) return;
      const session = new Session(opened.env);
      checkHistory(this.#found, [], await session.readState(), false);
      await use?.(session, opened.backend);
      await session.close();
    };
    await driver.run(() => process.start(main));
    process.checkReleased();
    process.checkClosed();
    return process;
  }

  #checkAsReplica() {
    return this.#checkAlone(true);
  }

  async #checkAsLastOwner() {
    let trees;
    const process = await this.#checkAlone(false, async (session, backend) => {
      await session.verify();
      await pause(1000);
      checkTokensSwept(backend);
      trees = [...liveTreesOf(backend), TOKENS_TREE];
    });
    checkLeftovers(process, trees);
  }
}

/** Checks that no idempotency token is left. A token's key is a tuple of a sender and a slot. */
function checkTokensSwept(backend) {
  const view = backend.view('brief');
  const keys = view.scan(TOKENS_TREE, ALL_KEYS, { limit: 100 }).entries.map(({ key }) => decodeTuple(key));
  view.release();
  const left = keys.filter(Array.isArray);
  if (left.length > 0) throw new Error(`Idempotency tokens of closed or dead instances remain: ${left.join(' ')}`);
}
