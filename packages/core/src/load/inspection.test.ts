import {
  addLine,
  asBuffer,
  type BatchEntry,
  compareKeys,
  emptyLineSet,
  encodeTuple,
  hasLine,
  leadingTuple,
  prepareHashing,
  readBatch,
  type TreeEntry,
} from '@slicedb/encoding';
import { Kernel, Stack } from '@slicedb/kernels';
import { readRuns, Sorter, type StorageTuning } from '@slicedb/storage';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { batchOf, latest, listsOf, live, shown, tunings } from '../../../storage/src/entries.test-support.ts';
import { MemoryFiles, memoryFile, writeRun } from '../../../storage/src/runs/runs.test-support.ts';
import type { Findings, Stage } from '../backend/loader.ts';
import { inspect, prefilterFor, type StoredReader } from './inspection.ts';

beforeAll(prepareHashing);

const kernel = new Kernel();

const { tuple } = fc.letrec((tie) => ({
  tuple: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, false, 0, 1, -1, 0.5, 256, Number.POSITIVE_INFINITY, new Date(0), new Date(-1)),
    fc.constantFrom(0n, 1n, -1n, 256n, -256n, 2n ** 2100n, -(2n ** 2100n)),
    fc.string({ unit: fc.constantFrom('a', '\0', '\x01', 'é', 'x'.repeat(14), 'y'.repeat(70)), maxLength: 3 }),
    fc.array(fc.constantFrom(0, 1, 0x80, 0xff), { maxLength: 3 }).map((bytes) => Uint8Array.from(bytes)),
    fc.array(tie('tuple'), { maxLength: 3 }),
  ),
}));

interface Load {
  added: BatchEntry[];
  /** The entries of each stored run, oldest run first. */
  stored: TreeEntry[][];
  /** The parent tree's entries on each slice. */
  parents: TreeEntry[][];
  skipEvery: number;
  tuning: StorageTuning;
  canLookUp: boolean;
}

/** The keys come from a small pool, so that they often collide. An index entry's key ends with a primary key. */
function loads(isIndex: boolean): fc.Arbitrary<Load> {
  const picks = (most: number) => listsOf(fc.record({ pick: fc.nat(99), primary: fc.nat(2), kind: fc.nat(4) }), most);
  const parts = fc.record({
    pool: fc.array(tuple.map(encodeTuple), { minLength: 1, maxLength: 25, size: 'max' }),
    added: picks(40),
    stored: listsOf(picks(15), 3),
    parents: fc.array(picks(25), { minLength: 1, maxLength: 2 }),
    skipEvery: fc.nat(6),
    tuning: tunings,
    canLookUp: fc.boolean(),
  });
  return parts.map(({ pool, added, stored, parents, ...rest }) => {
    const entryOf = ({ pick, primary, kind }, hasPrimary = isIndex, mayDelete = true): TreeEntry => ({
      key: pool[pick % pool.length] + (hasPrimary ? encodeTuple([0, 1, 'a'][primary]) : ''),
      bucket: 0,
      value: kind === 0 && mayDelete ? undefined : Buffer.from([pick]),
    });
    return {
      ...rest,
      added: added
        .map((one) => entryOf(one, isIndex, isIndex))
        .map((entry, i) => ({ ...entry, tree: 0, line: entry.value ? i + 1 : 0 })),
      stored: stored.map((run) => run.map((one) => entryOf(one))),
      parents: parents.map((run) => run.map((one) => entryOf(one, false))),
    };
  });
}

function stageOf({ added, skipEvery }: Load, rules: Partial<Stage>): Stage {
  const skip = emptyLineSet();
  for (const { line } of added) if (line % skipEvery === 1) addLine(skip, line);
  return { stream: 0, tree: 0, fresh: false, skip, ...rules };
}

const counted = ({ added }: Load, { skip }: Stage): BatchEntry[] =>
  added.filter(({ line }) => !hasLine(skip, line)).sort((a, b) => a.line - b.line);

/**
 * Sorts, prefilters and inspects a load as a slice does, or without look-ups in the kernel as PostgreSQL's loader does.
 */
async function examine({ added, stored, parents, tuning, canLookUp }: Load, stage: Stage) {
  const files = new MemoryFiles();
  const stackOf = (runs: TreeEntry[][]) =>
    new Stack(kernel, files, runs.flatMap((run) => writeRun(kernel, files, run, { tuning }).runs).reverse());
  const beneath = stackOf(stored);
  const parentStacks = stage.parent !== undefined && canLookUp ? parents.map((run) => stackOf([run])) : [];
  const reader: StoredReader = {
    get: (_, key) => beneath.get(key),
    scan: (_, range, { limit }) => ({ entries: readRuns(kernel, [beneath], range, limit), last: true }),
  };
  const sorter = new Sorter(kernel, 2 ** 24, tuning, memoryFile);
  for (let at = 0; at < added.length; at += 15) sorter.add(batchOf(added.slice(at, at + 15)), 0);
  const merge = sorter.take(0);
  merge.skip(stage.skip);
  if (canLookUp && !stage.fresh) merge.setBaseRuns(beneath);
  merge.setPrefilter({ ...prefilterFor(stage, canLookUp), parents: parentStacks });

  const inspection = inspect(reader, stage);
  const steps: Findings[] = [];
  const candidates: BatchEntry[] = [];
  for (let last = false; !last; ) {
    last = merge.step(tuning.stepEntries) === 'ended';
    const batch = merge.takeCandidates();
    candidates.push(...readBatch(batch));
    steps.push(await inspection.step(batch, 0, last));
  }
  sorter.clear();
  for (const stack of [beneath, ...parentStacks]) stack.free();
  return { steps, candidates };
}

function linesBy(list: BatchEntry[], keyOf: (key: string) => string): [string, number[]][] {
  const groups = new Map<string, number[]>();
  for (const { key, line } of list) groups.set(keyOf(key), [...(groups.get(keyOf(key)) ?? []), line]);
  return [...groups].sort(([a], [b]) => compareKeys(a, b));
}

test('finds every repeated and replaced record, and looks at no other', async () => {
  const onDuplicates = fc.constantFrom('replace', 'error');
  const property = fc.asyncProperty(loads(false), onDuplicates, fc.boolean(), async (load, onDuplicate, fresh) => {
    const stage = stageOf(load, { fresh, records: { onDuplicate, wantReplaced: true } });
    const { steps, candidates } = await examine(load, stage);
    const groups = linesBy(counted(load, stage), (key) => key);
    const met = (fresh ? [] : live(load.stored.flat())).filter(({ key }) => groups.some(([other]) => other === key));
    const isStored = (key: string) => met.some((entry) => entry.key === key);
    const repeats = groups.flatMap(([key, lines]) =>
      lines.map((line, i) => ({ key, line, earlier: lines[i - 1] })).slice(isStored(key) ? 0 : 1),
    );
    const byLine = (a: { line: number }, b: { line: number }) => a.line - b.line;
    const replaces = onDuplicate === 'replace';

    expect(steps.flatMap((step) => step.repeats).sort(byLine)).toEqual(replaces ? [] : repeats.sort(byLine));
    expect(steps.flatMap((step) => step.superseded)).toEqual(
      replaces ? groups.flatMap(([, lines]) => lines.slice(0, -1).reverse()) : [],
    );
    const replaced = steps.flatMap((step) => (step.replaced ? [...readBatch(asBuffer(step.replaced))] : []));
    expect(shown(replaced)).toEqual(replaces ? shown(met) : []);
    expect(steps.reduce((sum, step) => sum + step.replacedCount, 0)).toBe(replaced.length);
    if (load.canLookUp)
      expect(new Set(candidates.map(({ key }) => key))).toEqual(new Set(repeats.map(({ key }) => key)));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

/** Adds tombstones so that the stored index is unique: at most one live entry for each secondary key. */
function madeUnique(stored: TreeEntry[][]): TreeEntry[][] {
  const extra = live(stored.flat()).filter(({ key }, i, all) => all[i - 1]?.key.startsWith(leadingTuple(key)));
  return [...stored, extra.map((entry) => ({ ...entry, value: undefined }))];
}

test('finds every clash and orphan among index entries, whatever their tuples', async () => {
  const rules = fc.constantFrom<Partial<Stage>[]>(
    { unique: 'clashes' },
    { unique: 'clashes', parent: 1 },
    { unique: 'all' },
    { parent: 1 },
  );
  const property = fc.asyncProperty(loads(true), rules, fc.boolean(), async (given, rule, fresh) => {
    const load = { ...given, stored: fresh ? [] : madeUnique(given.stored) };
    const stage = stageOf(load, { ...rule, fresh });
    const { steps, candidates } = await examine(load, stage);
    const added = latest(counted(load, stage));
    const staying = live(load.stored.flat()).filter(({ key }) => !added.some((entry) => entry.key === key));
    const groups = linesBy(live(added), leadingTuple).map(([key, lines]) => {
      const stored = rule.unique === 'clashes' ? staying.filter((entry) => entry.key.startsWith(key)).length : 0;
      return { key, lines, stored };
    });
    const parentKeys = new Set(load.parents.flatMap((run) => live(run)).map(({ key }) => key));
    const isOrphan = ({ key }: { key: string }) => rule.parent !== undefined && !parentKeys.has(key);

    expect(steps.flatMap((step) => step.clashes)).toEqual(
      groups.filter(({ lines, stored }) => rule.unique === 'all' || (rule.unique && lines.length + stored > 1)),
    );
    // These are only candidates, and some may have a parent. Core looks each of them up again.
    expect(steps.flatMap((step) => step.orphans).filter(isOrphan)).toEqual(groups.filter(isOrphan));

    if (!load.canLookUp || rule.unique === 'all') return;
    const everWritten = [...added, ...load.stored.flat()];
    const mayClash = (key: string) =>
      rule.unique && everWritten.filter((entry) => entry.key.startsWith(key)).length > 1;
    const tuples = candidates.map(({ key }) => leadingTuple(key));
    expect(tuples.filter((key) => !isOrphan({ key }) && !mayClash(key))).toEqual([]);
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
});
