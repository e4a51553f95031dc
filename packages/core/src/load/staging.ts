// Stages a load's streams one after another, and checks what the slices find against the constraints. A stream is the
// load's entries for one database or index, and staging has the slices merge them into new runs.

import type { ByteString, DbError } from '@slicedb/encoding';
import {
  addLine,
  asBuffer,
  emptyLineSet,
  readStoredEntries,
  show,
  showKey,
  subjectOf,
  withPrefix,
} from '@slicedb/encoding';
import type { RowProblem } from '../backend/file-contract.ts';
import type { Findings, KeyGroup, Stage } from '../backend/loader.ts';
import { Pages } from '../backend/pages.ts';
import type { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import { Access } from '../read/access.ts';
import { all, run, type Task, yieldToEventLoop } from '../task.ts';
import { hasKey } from '../write/indexing.ts';
import { duplicateExists, keyExists, noParent, notUnique } from '../write/refusals.ts';
import type { Job } from './job.ts';
import { type Clash, childrenOf, type Rejections, rowsToReject, type Violation } from './rejections.ts';
import { RowEncoder } from './row-encoder.ts';
import { needsUniquenessStream, uniquenessStream } from './streams.ts';

type Refusal = Omit<RowProblem, 'line'>;

const KEYS_PER_STEP = 1024;

/**
 * Collects the rows that break one kind of constraint. A tolerant load, which skips bad rows, needs all of them. Any
 * other load needs only the one with the lowest line.
 */
class Violations {
  readonly problems: Violation[] = [];
  readonly #wantAll: boolean;

  constructor(wantAll: boolean) {
    this.#wantAll = wantAll;
  }

  add(line: number, describe: () => Refusal, lostTo?: number): void {
    if (!this.#wantAll && this.problems[0]?.line <= line) return;
    const refusal = describe();
    const { code, message } = refusal;
    this.problems[this.#wantAll ? this.problems.length : 0] = { line, code, message, ...subjectOf(refusal), lostTo };
  }
}

function inColumn({ record }: Index, error: DbError): Refusal {
  const { code, message } = error;
  return {
    ...subjectOf(error),
    code,
    message: record.field === undefined ? message : `Field ${[record.field].flat().map(show).join(', ')}: ${message}`,
  };
}

export class Staging {
  /** The number of rows that replaced an earlier row or a stored record. */
  replaced = 0;
  readonly #job: Job;
  /** The table as it will be after the commit. */
  readonly #table: Table;
  readonly #fresh: boolean;
  /** Set only in a tolerant load, which rejects bad rows and goes on. */
  readonly #rejections: Rejections | undefined;
  /**
   * In a tolerant load, the indexes with a foreign key to the table itself. Rejecting one row can then orphan others.
   */
  readonly #selfReferences: Index[];
  /**
   * For the indexes in `#selfReferences`, `#missing` has the parent keys that do not exist. `#repeated` has the primary
   * keys that several rows share. Such a key may still exist after one of its rows is rejected.
   */
  readonly #missing = new Set<ByteString>();
  readonly #repeated = new Set<ByteString>();
  readonly #skip = emptyLineSet();
  #done = 0;

  constructor(job: Job, table: Table, fresh: boolean, rejections?: Rejections) {
    this.#job = job;
    this.#table = table;
    this.#fresh = fresh;
    this.#rejections = rejections;
    const refersToItself = ({ record }: Index): boolean => record.foreign?.parent === table.record.name;
    this.#selfReferences = rejections ? table.indexes.filter(refersToItself) : [];
    for (const { line } of rejections?.all ?? []) addLine(this.#skip, line);
  }

  get #tolerant(): boolean {
    return this.#rejections !== undefined;
  }

  async #stage(stage: Omit<Stage, 'fresh' | 'skip'>, check: (findings: Findings) => Promise<void>): Promise<void> {
    const job = this.#job;
    await job.drain();
    await job.loader.stage(
      { ...stage, fresh: this.#fresh, skip: { bits: this.#skip.bits.slice() } },
      async (findings) => {
        await check(findings);
        this.#done += findings.done;
        job.progress('writing', this.#done, job.entries);
      },
    );
  }

  /**
   * Stages the records, and resolves repeated keys. Replaced rows and records get no index entries, so they cannot
   * break a constraint.
   */
  async records(placeOf: (line: number) => string): Promise<RowProblem[]> {
    const table = this.#table;
    const job = this.#job;
    const violations = new Violations(this.#tolerant);
    const retractions = new RowEncoder(table, job.shapes, job.loader.sliceCount);
    const { onDuplicate = 'replace' } = job.options;
    const records = {
      onDuplicate,
      wantReplaced: table.indexes.length > 0,
      wantRepeats: this.#selfReferences.length > 0,
    };
    await this.#stage({ stream: table.record.id, tree: table.tree, records }, async (findings) => {
      for (const { key, line, earlier } of findings.repeats) {
        if (onDuplicate === 'replace') this.#repeated.add(key);
        else
          violations.add(line, () => {
            if (earlier === undefined) return table.repeats ? duplicateExists(table, key) : keyExists(table, key);
            return {
              ...table.keys.subjectOf(key),
              code: 'DB_KEYEXIST',
              message: `The key ${showKey(key)} for ${table.label} repeats that of ${placeOf(earlier)}.`,
            };
          });
      }
      for (const line of findings.superseded) addLine(this.#skip, line);
      this.replaced += findings.superseded.length + findings.replacedCount;
      if (!findings.replaced) return;
      for (const record of readStoredEntries(asBuffer(findings.replaced))) retractions.stored(record, false);
      await job.add(retractions.take());
    });
    return violations.problems;
  }

  /**
   * Stages the indexes, and returns the rows whose parent is missing. If there are none, it returns the rows that break
   * a unique index. Orphans come first because a rejected orphan frees its unique key. An index build gives the
   * `snapshot` of its records, in which their parents are then looked up.
   */
  async indexes(indexes: Index[], snapshot?: Access): Promise<Violation[]> {
    const [orphans, rejectedRows] = [new Violations(this.#tolerant), new Violations(this.#tolerant)];
    const clashes: Clash[] = [];
    const reject = (line: number, { index, key }: Clash, lostTo?: number): void =>
      rejectedRows.add(line, () => inColumn(index, notUnique(index, key)), lostTo);
    const check = (clash: Clash): void => {
      if (clash.lines.length + clash.stored < 2) return;
      if (this.#tolerant) clashes.push(clash);
      else reject(clash.lines.sort((a, b) => a - b)[clash.stored > 0 ? 0 : 1], clash);
    };
    for (const index of indexes) await this.#index(index, orphans, check, snapshot);
    if (this.#rejections) this.#rejections.orphanedKeys = await this.#findOrphanedKeys();
    if (orphans.problems.length > 0) return orphans.problems;
    for (const { line, clash, lostTo } of rowsToReject(clashes)) reject(line, clash, lostTo);
    return rejectedRows.problems;
  }

  /** Walks down from the missing parent keys, and returns the keys of the descendants that have children too. */
  async #findOrphanedKeys(): Promise<Set<ByteString>> {
    const orphanedKeys = new Set<ByteString>();
    const seen = new Set([...this.#missing, ...this.#repeated]);
    for (const waiting = [...this.#missing]; waiting.length > 0; await yieldToEventLoop()) {
      this.#job.options.signal?.throwIfAborted();
      const keys = waiting.splice(-KEYS_PER_STEP);
      const families = await this.#ask(keys, (access, key) => childrenOf(access, this.#selfReferences, key));
      for (const [i, key] of keys.entries())
        if (families[i].length > 0 && !this.#missing.has(key)) orphanedKeys.add(key);
      const children = [...new Set(families.flat())].filter((key) => !seen.has(key));
      const areStored = await this.#areStored(children);
      for (const [i, key] of children.entries()) {
        seen.add(key);
        if (!areStored[i]) waiting.push(key);
      }
    }
    return orphanedKeys;
  }

  async #areStored(keys: ByteString[]): Promise<boolean[]> {
    if (this.#fresh) return [];
    const table = this.#table;
    return this.#job.store.read(undefined, function* (access) {
      const found: boolean[] = [];
      for (const key of keys) found.push(yield* hasKey(access, table, key));
      return found;
    });
  }

  /**
   * Returns the rows whose parent has one of these keys. It is called instead of `indexes`, in an attempt that commits
   * nothing.
   */
  async childrenOf(orphanedKeys: ReadonlySet<ByteString>): Promise<Violation[]> {
    const orphans = new Violations(true);
    for (const index of this.#selfReferences) {
      await this.#stage({ stream: index.record.id, tree: undefined, unique: 'all' }, async ({ clashes: groups }) => {
        for (const { key, lines } of groups.filter((group) => orphanedKeys.has(group.key))) {
          for (const line of lines) orphans.add(line, () => inColumn(index, noParent(index, key)));
        }
      });
    }
    return orphans.problems;
  }

  async #index(index: Index, orphans: Violations, check: (clash: Clash) => void, snapshot?: Access): Promise<void> {
    const { id, unique, local } = index.record;
    const parent = await this.#parentOf(index);
    const checkClashes = (groups: KeyGroup[]): void => {
      for (const group of groups) check({ ...group, index });
    };

    const stage = { stream: id, tree: index.tree, parent: parent?.tree };
    await this.#stage({ ...stage, unique: unique && !local ? 'clashes' : undefined }, async (findings) => {
      checkClashes(findings.clashes);
      if (!parent) return;
      // The backend reports only possible orphans. So each parent is looked up here, in the store as it would be after
      // the load.
      const found = await this.#ask(findings.orphans, (access, { key }) => hasKey(snapshot ?? access, parent, key));
      for (const { key, lines } of findings.orphans.filter((_, i) => !found[i])) {
        if (this.#selfReferences.includes(index)) this.#missing.add(key);
        for (const line of lines) orphans.add(line, () => inColumn(index, noParent(index, key)));
      }
    });
    if (!needsUniquenessStream(index)) return;

    const uniqueness = { stream: uniquenessStream(index), tree: undefined };
    await this.#stage({ ...uniqueness, unique: this.#fresh ? 'clashes' : 'all' }, async ({ clashes: groups }) => {
      const counts = await this.#ask(groups, (access, { key }) =>
        new Pages(access, index.tree, withPrefix(key)).count(),
      );
      checkClashes(groups.map((group, i) => ({ ...group, stored: counts[i] - group.lines.length })));
    });
  }

  async #parentOf({ record: { foreign } }: Index): Promise<Table | undefined> {
    if (foreign?.parent === this.#table.record.name) return this.#table;
    return foreign && this.#job.store.read(undefined, (access) => access.table(foreign.parent));
  }

  /** Runs a read for each group, on a view of the store that includes the entries staged so far. */
  async #ask<G, T>(groups: G[], question: (access: Access, group: G) => Task<T>): Promise<T[]> {
    if (groups.length === 0) return [];
    const access = new Access(await this.#job.loader.preview(), this.#job.store.catalog);
    try {
      return await all(groups.map((group) => run(question(access, group))));
    } finally {
      access.view.release();
    }
  }
}
