// Finds the repeated keys, unique-key clashes and possible orphans among a load's sorted entries for one database or
// index, for `Staging` to act on. A kernel, the prefilter, drops the entries that cannot break a constraint. The
// remaining candidates arrive here in key order, in batches called steps. The look-ups of one step are made together,
// so that they can share round trips.
import { type BatchEntry, BatchWriter, type ByteString, leadingTuple, readBatch, withPrefix } from '@slicedb/encoding';
import type { PrefilterOptions } from '@slicedb/kernels';
import type { View } from '../backend/backend.ts';
import type { Findings, KeyGroup, Stage } from '../backend/loader.ts';
import type { TreeId } from '../format/trees.ts';
import { all, andThen, type MaybePromise } from '../task.ts';

/** Reads the stored tree that a stage's entries will be added to. */
export type StoredReader = Pick<View, 'get' | 'scan'>;

/**
 * Returns the prefilter that a stage needs, if any. `canLookUp` is true if the kernel can read the stored entries and
 * the parent database. If the kernel cannot, every entry that needs a look-up is a candidate.
 */
export function prefilterFor(stage: Stage, canLookUp: boolean): Omit<PrefilterOptions, 'parents'> | undefined {
  const { records, unique, parent, fresh } = stage;
  const takesClashes = records !== undefined || unique !== undefined;
  if (!takesClashes && parent === undefined) return undefined;
  const needsLookUps = parent !== undefined || !fresh;
  return { byTuple: !records, takesAll: unique === 'all' || (needsLookUps && !canLookUp), takesClashes };
}

/**
 * Removes and returns the items that are complete. The final item may get more entries in the next step, so it is left
 * in place unless this step is the last.
 */
const takeComplete = <T>(items: T[], last: boolean): T[] => items.splice(0, last ? items.length : items.length - 1);

export abstract class Inspection {
  protected abstract see(entry: BatchEntry, findings: Findings): void;
  protected abstract endStep(findings: Findings, last: boolean): Promise<void>;

  /** `done` is the number of entries that the step has read, whether or not they were candidates. */
  async step(candidates: Buffer, done: number, last: boolean): Promise<Findings> {
    const lists = { superseded: [], repeats: [], clashes: [], orphans: [] };
    const findings: Findings = { done, replacedCount: 0, replaced: undefined, ...lists };
    for (const entry of readBatch(candidates)) this.see(entry, findings);
    await this.endStep(findings, last);
    return findings;
  }
}

class RecordInspection extends Inspection {
  readonly #reader: StoredReader;
  readonly #live: TreeId | undefined;
  readonly #wanted: NonNullable<Stage['records']>;
  /** The keys seen in this step, each with the lowest line that has it. */
  readonly #keys: { key: ByteString; bucket: number; line: number }[] = [];

  constructor(reader: StoredReader, live: TreeId | undefined, wanted: NonNullable<Stage['records']>) {
    super();
    this.#reader = reader;
    this.#live = live;
    this.#wanted = wanted;
  }

  protected see({ key, bucket, line }: BatchEntry, findings: Findings): void {
    const later = this.#keys.at(-1);
    if (later?.key !== key) {
      this.#keys.push({ key, bucket, line });
      return;
    }
    const { onDuplicate, wantRepeats } = this.#wanted;
    if (onDuplicate === 'replace') findings.superseded.push(line);
    if (onDuplicate === 'error' || wantRepeats) findings.repeats.push({ key, line: later.line, earlier: line });
    later.line = line;
  }

  protected async endStep(findings: Findings, last: boolean): Promise<void> {
    const keys = takeComplete(this.#keys, last);
    const tree = this.#live;
    if (tree === undefined) return;
    const replaced = new BatchWriter();
    const recordStored = ({ key, bucket, line }: (typeof keys)[number], stored: Buffer | undefined): void => {
      if (!stored) return;
      if (this.#wanted.onDuplicate === 'error') {
        findings.repeats.push({ key, line, earlier: undefined });
        return;
      }
      findings.replacedCount++;
      if (this.#wanted.wantReplaced) replaced.add(tree, key, bucket, stored);
    };
    await all(
      keys.map((key) => andThen(this.#reader.get(tree, key.key, key.bucket), (stored) => recordStored(key, stored))),
    );
    if (replaced.length > 0) findings.replaced = replaced.take();
  }
}

interface SeenKeyGroup extends KeyGroup {
  bucket: number;
  /** The keys of the entries that the load writes or deletes. Stored entries with these keys are not counted. */
  touched: ByteString[];
}

class GroupInspection extends Inspection {
  readonly #reader: StoredReader;
  readonly #stage: Stage;
  /** The index's tree, if the index is unique and may have stored entries. */
  readonly #live: TreeId | undefined;
  readonly #groups: SeenKeyGroup[] = [];

  constructor(reader: StoredReader, stage: Stage) {
    super();
    this.#reader = reader;
    this.#stage = stage;
    this.#live = stage.unique === 'clashes' && !stage.fresh ? stage.tree : undefined;
  }

  protected see({ key, bucket, line, value }: BatchEntry): void {
    let group = this.#groups.at(-1);
    if (!group || !key.startsWith(group.key)) {
      group = { key: leadingTuple(key), lines: [], stored: 0, bucket, touched: [] };
      this.#groups.push(group);
    }
    if (this.#live !== undefined) group.touched.push(key);
    if (value) group.lines.push(line);
  }

  protected async endStep(findings: Findings, last: boolean): Promise<void> {
    const { unique, parent } = this.#stage;
    const groups = takeComplete(this.#groups, last).filter(({ lines }) => lines.length > 0);
    const tree = this.#live;
    if (tree !== undefined) await all(groups.map((group) => this.#countStored(tree, group)));
    const bare = groups.map(({ key, lines, stored }) => ({ key, lines, stored }));
    if (unique) findings.clashes = bare.filter(({ lines, stored }) => unique === 'all' || lines.length + stored > 1);
    // Every candidate is reported as a possible orphan, because `Staging` looks up the parents.
    if (parent !== undefined) findings.orphans = bare;
  }

  /** The index is unique, so at most one stored entry has this secondary key. */
  #countStored(tree: TreeId, group: SeenKeyGroup): MaybePromise<void> {
    return andThen(
      this.#reader.scan(tree, withPrefix(group.key), { limit: 1, bucket: group.bucket }),
      ({ entries }) => {
        group.stored = entries.filter(({ key }) => !group.touched.includes(key)).length;
      },
    );
  }
}

export function inspect(reader: StoredReader, stage: Stage): Inspection {
  const { records, fresh, tree } = stage;
  return records ? new RecordInspection(reader, fresh ? undefined : tree, records) : new GroupInspection(reader, stage);
}
