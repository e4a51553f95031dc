// A flipped bit in a run file of a database or an index. It stays through later writes and through the next recovery.
// It is then flipped back, so that every record can be read and checked. Nothing copies a damaged block, so that
// restores the whole store.
import { FIRST_USER_TREE, liveTrees, run } from '@slicedb/core';
import { ALL_KEYS, rangeBeyond, sliceTable } from '@slicedb/encoding';
import { openDamagedStore } from '@slicedb/slice-router';
import { HOME } from '../simulator/machine.js';

/** Databases that a foreign key or one step of the workload ties together. */
const TIED = [
  ['vendors', 'items', 'parts'],
  ['notes', 'jobs'],
];
const areTied = (a, b) => a === b || TIED.some((group) => group.includes(a) && group.includes(b));

export class DamagedBlock {
  path;
  #file;
  #at;
  #mask;

  /** Damages one of the files that a slice manifest lists. Returns undefined if there is none. */
  static strike(machine) {
    const { random, tally, trace } = machine;
    const folder = `${HOME}/slice-${random.below(machine.manifestAt()?.slices ?? 1)}`;
    const lines = machine.find(`${folder}/runs`)?.bytes.toString().trimEnd().split('\n').slice(1, -1) ?? [];
    const trees = lines.map((line) => JSON.parse(line)).filter(({ tree }) => tree >= FIRST_USER_TREE);
    const listed = random.pick(trees.flatMap(({ runs }) => runs.flatMap(({ files }) => files)));
    if (!listed) return undefined;
    const block = new DamagedBlock();
    block.path = `${folder}/${listed.number}.run`;
    block.#file = machine.find(block.path);
    block.#at = random.below(listed.size);
    block.#mask = 1 << random.below(8);
    block.flip();
    tally('fault: damaged block');
    trace('damage', block.path, block.#at);
    return block;
  }

  /** Damages the file, or mends it again. */
  flip() {
    this.#file.flipBits(this.#at, this.#mask);
  }

  isNamedIn(message) {
    return message.startsWith(`${this.path} is damaged`);
  }

  /**
   * Returns whether the damage explains an error of a call with these steps. With `isContained`, the call must also
   * involve the damaged database.
   */
  explains({ code, message, database }, steps, isContained) {
    if (code !== 'DB_VERIFY_BAD' || !this.isNamedIn(message)) return false;
    return !isContained || !database || !steps || steps.some(({ db }) => !db || areTied(db, database));
  }
}

/**
 * Reads what a salvage would copy from the store's files, before any recovery. Returns undefined if the salvage rightly
 * reports lost commits, which the files go on showing after a power cut until the next write.
 */
export async function readAsSalvage(host, mayHaveLost) {
  const source = await openDamagedStore(host);
  const trees = new Map(Array.from(source.trees.keys(), (tree) => [tree, [...source.read(tree)]]));
  source.close();
  if (source.mayLackCommits && mayHaveLost) return undefined;
  if (source.mayLackCommits) throw new Error(`A salvage doubts intact logs: ${[...source.problems]}`);
  return { trees, sliceCount: source.sliceCount };
}

function entriesOf(view, tree) {
  const all = [];
  for (let range = ALL_KEYS; ; ) {
    const { entries, last } = view.scan(tree, range, { limit: 1000 });
    all.push(...entries);
    if (last) return all;
    range = rangeBeyond(range, entries.at(-1).key);
  }
}

/** Checks that a salvage had exactly the entries of the recovered store, apart from those in its lost ranges. */
export function checkSalvaged({ trees, sliceCount }, backend, tally) {
  const owners = sliceTable(sliceCount);
  const view = backend.view('brief');
  try {
    for (const tree of run(liveTrees(view))) {
      const items = trees.get(tree) ?? [];
      const lost = items.filter((item) => 'lt' in item);
      const saved = new Map(items.flatMap((item) => ('lt' in item ? [] : [[item.key, item]])));
      if (saved.size + lost.length < items.length) throw new Error(`A salvage has a key of tree ${tree} twice.`);
      for (const { key, bucket, value } of entriesOf(view, tree)) {
        const copy = saved.get(key);
        saved.delete(key);
        const isReported = lost.some((range) => range.slice === owners[bucket] && range.key <= key && key < range.lt);
        if (copy ? copy.bucket === bucket && copy.value.equals(value) : isReported) continue;
        throw new Error(`A salvage has ${copy ? 'a wrong' : 'no'} entry for ${JSON.stringify(key)} in tree ${tree}.`);
      }
      if (saved.size > 0) throw new Error(`A salvage brings back deleted keys of tree ${tree}: ${[...saved.keys()]}`);
      if (lost.length > 0) tally('checked: a salvage that loses records');
    }
  } finally {
    view.release();
  }
}
