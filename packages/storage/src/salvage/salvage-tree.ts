// Reads what is certain of one slice's part of a tree. An entry counts only if no newer run can have replaced or
// deleted it, so the result is exactly what lookups of single keys could return.
import { type ByteString, compareKeys, justAfter, type StoredEntry, type TreeEntry } from '@slicedb/encoding';
import { Damage, orDamage } from '../disk/failures.ts';
import type { Run, RunFile } from '../runs/run.ts';
import type { RunFolder } from '../runs/run-folder.ts';
import { sparePathOf } from '../runs/spares.ts';
import { mergeSorted } from './merge-sorted.ts';
import { damageIn, type FileEntry, type Gap, RunFileReader } from './run-file-reader.ts';

/** The keys from `key` up to `lt`, among which entries may have been lost. */
export interface LostKeys {
  key: ByteString;
  lt: ByteString;
}

/** Receives each damage that is found, and whether the data has been recovered in spite of it. */
export type OnDamage = (damage: Damage, isRecovered: boolean) => void;

/** Returns a reader for the file, or for its spare if only that is intact. */
function readerFor(folder: RunFolder, file: RunFile, onDamage: OnDamage): RunFileReader {
  const { cache } = folder;
  const reader = (path: string): RunFileReader => new RunFileReader(cache, path, file);
  const [own, spare] = [folder.pathOf(file.number), sparePathOf(folder, file.number)];
  const damage = cache.disk.sizeOf(spare) === undefined ? undefined : damageIn(reader(own));
  if (!damage || damageIn(reader(spare))) return reader(own);
  onDamage(damage, true);
  return reader(spare);
}

function* readRun(folder: RunFolder, { files }: Run, onDamage: OnDamage): Generator<FileEntry | Gap> {
  for (const file of files) {
    const reader = readerFor(folder, file, onDamage);
    yield* reader;
    for (const damage of reader.mended) onDamage(damage, true);
  }
}

function withValue({ key, bucket }: FileEntry, read: () => Buffer, onDamage: OnDamage): StoredEntry | LostKeys {
  const value = orDamage(read);
  if (!(value instanceof Damage)) return { key, bucket, value };
  onDamage(value, false);
  return { key, lt: justAfter(key) };
}

/**
 * Yields the live entries and the lost keys, in key order. `logged` has the tree's unflushed writes in log order, and
 * `isOwn` says whether a bucket belongs to the slice.
 */
export function* salvageTree(
  folder: RunFolder,
  runs: readonly Run[],
  logged: TreeEntry[],
  isOwn: (bucket: number) => boolean,
  onDamage: OnDamage,
): Generator<StoredEntry | LostKeys> {
  const newestFirst = logged.toReversed().sort((a, b) => compareKeys(a.key, b.key));
  const sources = [newestFirst, ...runs.map((run) => readRun(folder, run, onDamage))];
  const aged = sources.map(function* (source, age) {
    for (const item of source) yield { key: item.key, item, age };
  });
  let gaps: { gap: Gap; age: number }[] = [];
  let previous: ByteString | undefined;
  for (const { key, item, age } of mergeSorted(aged)) {
    if ('damage' in item) {
      onDamage(item.damage, false);
      gaps.push({ gap: item, age });
      yield { key, lt: item.lt };
    } else if (key !== previous) {
      previous = key;
      if (gaps.length > 0) gaps = gaps.filter(({ gap }) => key < gap.lt);
      const { bucket, value } = item;
      if (!value || !isOwn(bucket) || gaps.some((newer) => newer.age < age && newer.gap.mayHold(key))) continue;
      yield typeof value === 'function' ? withValue(item, value, onDamage) : { key, bucket, value };
    }
  }
}
