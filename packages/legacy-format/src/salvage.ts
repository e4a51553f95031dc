// Reads a damaged store of format 1 for `salvage`. Its B-trees cannot be entered in the middle of a damaged part, so
// each tree is read from both ends, and what lies between the first and the last damage counts as lost.
import type { LostEntries, SalvageSource, TreeId } from '@slicedb/core';
import { ALL_KEYS, hasCode, type KeyRange, rangeBeyond, type StoredEntry } from '@slicedb/encoding';
import type { Manifest } from '@slicedb/slice-router';
import { Damage, type Disk } from '@slicedb/storage';
import { openFormat1 } from './backend.ts';
import type { Format1View } from './view.ts';

const PAGE_ENTRIES = 256;

/** Yields a range's entries up to the first damage, and returns that damage with the keys that were not reached. */
function* readUntilDamage(
  view: Format1View,
  tree: TreeId,
  keys: KeyRange,
  reverse: boolean,
): Generator<StoredEntry, { damage: Error; rest: KeyRange } | undefined> {
  for (let [rest, limit] = [keys, PAGE_ENTRIES]; ; ) {
    try {
      const { entries, last } = view.scan(tree, rest, { limit, reverse });
      yield* entries;
      if (last) return undefined;
      rest = rangeBeyond(rest, entries[entries.length - 1].key, reverse);
    } catch (damage) {
      if (!hasCode(damage, 'DB_VERIFY_BAD')) throw damage;
      if (limit === 1) return { damage, rest };
      limit = 1;
    }
  }
}

function* salvageTree(
  view: Format1View,
  tree: TreeId,
  lost: (range: KeyRange, damage: Error) => LostEntries[],
): Generator<StoredEntry | LostEntries> {
  const first = yield* readUntilDamage(view, tree, ALL_KEYS, false);
  if (!first) return;
  // A forward scan that began right after the damage could run into it, so the entries nearest to it are kept.
  let nearest: StoredEntry[] = [];
  for (const entry of readUntilDamage(view, tree, first.rest, true))
    if (nearest.push(entry) === 2 * PAGE_ENTRIES) nearest = nearest.slice(PAGE_ENTRIES);
  yield* lost({ gte: first.rest.gte, lt: nearest.at(-1)?.key ?? ALL_KEYS.lt }, first.damage);
  if (nearest.length === 0) return;
  yield* nearest.toReversed();
  const second = yield* readUntilDamage(view, tree, rangeBeyond(ALL_KEYS, nearest[0].key), false);
  if (second) yield* lost(second.rest, second.damage);
}

export function salvageFormat1(disk: Disk, home: string, manifest: Manifest): SalvageSource {
  const backend = openFormat1(disk, home, manifest, () => {});
  const { sliceCount } = backend;
  const view = backend.view();
  const problems = new Set<string>();
  const lost = ({ gte, lt }: KeyRange, damage: Error): LostEntries[] => {
    problems.add(damage instanceof Damage ? `${damage.where} is damaged: ${damage.finding}.` : damage.message);
    return Array.from({ length: sliceCount }, (_, slice) => ({ slice, key: gte, lt }));
  };
  return {
    sliceCount,
    problems,
    mayLackCommits: false,
    trees: new Map(),
    read: (tree) => salvageTree(view, tree, lost),
    close: () => backend.close(),
  };
}
