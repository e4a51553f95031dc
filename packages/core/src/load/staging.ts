// Sorts and writes a load's streams, one after another, and judges what the slices find on the way.

import type { DbError } from '@slicedb/encoding';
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
import type { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import { Pages } from '../read/pages.ts';
import { all, run, type Task } from '../task.ts';
import { Access } from '../transaction/access.ts';
import { hasKey } from '../write/indexing.ts';
import { duplicateExists, keyExists, noParent, notUnique } from '../write/refusals.ts';
import { needsUniquenessStream, uniquenessStream } from './entry-router.ts';
import type { RowProblem } from './file-contract.ts';
import type { Job } from './job.ts';
import type { Findings, Group, Stage } from './loader.ts';
import { RowEncoder } from './row-encoder.ts';

type Refusal = Omit<RowProblem, 'line'>;

/** The rows that break one kind of rule: all of them, or only the earliest. */
class Offenders {
  readonly problems: RowProblem[] = [];
  readonly #wantAll: boolean;

  constructor(wantAll: boolean) {
    this.#wantAll = wantAll;
  }

  add(line: number, describe: () => Refusal): void {
    if (!this.#wantAll && this.problems[0]?.line <= line) return;
    const refusal = describe();
    const { code, message } = refusal;
    this.problems[this.#wantAll ? this.problems.length : 0] = { line, code, message, ...subjectOf(refusal) };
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
  /** Rows that replaced an earlier row or a stored record. */
  replaced = 0;
  readonly #job: Job;
  /** As it will be after the commit. */
  readonly #table: Table;
  readonly #fresh: boolean;
  readonly #tolerant: boolean;
  readonly #skip = emptyLineSet();
  #done = 0;

  constructor(job: Job, table: Table, fresh: boolean, rejected?: RowProblem[]) {
    this.#job = job;
    this.#table = table;
    this.#fresh = fresh;
    this.#tolerant = rejected !== undefined;
    for (const { line } of rejected ?? []) addLine(this.#skip, line);
  }

  async #stage(stage: Omit<Stage, 'fresh' | 'skip'>, judge: (findings: Findings) => Promise<void>): Promise<void> {
    const job = this.#job;
    await job.drain();
    await job.loader.stage(
      { ...stage, fresh: this.#fresh, skip: { bits: this.#skip.bits.slice() } },
      async (findings) => {
        await judge(findings);
        this.#done += findings.done;
        job.progress('writing', this.#done, job.entries);
      },
    );
  }

  /** Settles repeated keys. Rows that lose and records that are replaced leave no index entry, and so break no rule. */
  async records(unit: 'line' | 'record'): Promise<RowProblem[]> {
    const table = this.#table;
    const job = this.#job;
    const offenders = new Offenders(this.#tolerant);
    const retractions = new RowEncoder(table, job.shapes, job.loader.sliceCount);
    const records = { onDuplicate: job.options.onDuplicate ?? 'replace', wantReplaced: table.indexes.length > 0 };
    await this.#stage({ stream: table.record.id, tree: table.tree, records }, async (findings) => {
      for (const { key, line, earlier } of findings.repeats) {
        offenders.add(line, () => {
          if (earlier === undefined) return table.repeats ? duplicateExists(table, key) : keyExists(table, key);
          return {
            ...table.keys.subjectOf(key),
            code: 'DB_KEYEXIST',
            message: `The key ${showKey(key)} for ${table.label} repeats that of ${unit} ${earlier}.`,
          };
        });
      }
      for (const line of findings.superseded) addLine(this.#skip, line);
      this.replaced += findings.superseded.length + findings.replacedCount;
      if (!findings.replaced) return;
      for (const record of readStoredEntries(asBuffer(findings.replaced))) retractions.stored(record, false);
      await job.add(retractions.take());
    });
    return offenders.problems;
  }

  /** Gives the rows that break one rule only, since without them the other rules may hold. */
  async indexes(indexes: Index[]): Promise<RowProblem[]> {
    const orphans = new Offenders(this.#tolerant);
    let firstClashes: RowProblem[] = [];
    for (const index of indexes) {
      const clashes = new Offenders(this.#tolerant);
      await this.#index(index, orphans, clashes);
      if (firstClashes.length === 0) firstClashes = clashes.problems;
    }
    return orphans.problems.length > 0 ? orphans.problems : firstClashes;
  }

  async #index(index: Index, orphans: Offenders, clashes: Offenders): Promise<void> {
    const { id, unique, local } = index.record;
    const parent = await this.#parentOf(index);
    const judgeClashes = (groups: Group[]): void => {
      for (const { key, lines, stored } of groups) {
        const losers = lines.sort((a, b) => a - b).slice(stored > 0 ? 0 : 1);
        for (const line of losers) clashes.add(line, () => inColumn(index, notUnique(index, key)));
      }
    };

    const stage = { stream: id, tree: index.tree, parent: parent?.tree };
    await this.#stage({ ...stage, unique: unique && !local ? 'clashes' : undefined }, async (findings) => {
      judgeClashes(findings.clashes);
      if (!parent) return;
      // A slice knows only its own share of the parents.
      const found = await this.#ask(findings.orphans, (access, { key }) => hasKey(access, parent, key));
      for (const { key, lines } of findings.orphans.filter((_, i) => !found[i])) {
        for (const line of lines) orphans.add(line, () => inColumn(index, noParent(index, key)));
      }
    });
    if (!needsUniquenessStream(index)) return;

    const check = { stream: uniquenessStream(index), tree: undefined };
    await this.#stage({ ...check, unique: this.#fresh ? 'clashes' : 'all' }, async ({ clashes: groups }) => {
      const counts = await this.#ask(groups, (access, { key }) =>
        new Pages(access, index.tree, withPrefix(key)).count(),
      );
      judgeClashes(groups.map((group, i) => ({ ...group, stored: counts[i] - group.lines.length })));
    });
  }

  async #parentOf({ record: { foreign } }: Index): Promise<Table | undefined> {
    if (foreign?.parent === this.#table.record.name) return this.#table;
    return foreign && this.#job.store.read(undefined, (access) => access.table(foreign.parent));
  }

  /** Asks a question about each group, of the store as it would be after the load. */
  async #ask<T>(groups: Group[], question: (access: Access, group: Group) => Task<T>): Promise<T[]> {
    if (groups.length === 0) return [];
    const access = new Access(await this.#job.loader.preview(), this.#job.store.catalog);
    try {
      return await all(groups.map((group) => run(question(access, group))));
    } finally {
      access.view.release();
    }
  }
}
