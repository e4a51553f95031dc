// What a load notes about its entries as they pass in key order. The look-ups of a step are made together at its end.
import type { Findings, Group, Stage, TreeId, View } from '@slicedb/core';
import { BatchWriter, type ByteString, DELETED, tupleEnd, withPrefix } from '@slicedb/encoding';
import type { SortedCursor } from '@slicedb/worker';

export interface Inspection {
  see(entry: SortedCursor, findings: Findings): void;
  endStep(findings: Findings, last: boolean): Promise<void>;
}

/** The last item may go on in the next step. */
const takeComplete = <T>(items: T[], last: boolean): T[] => items.splice(0, last ? items.length : items.length - 1);

class RecordInspection implements Inspection {
  readonly #view: View;
  readonly #live: TreeId | undefined;
  readonly #wanted: NonNullable<Stage['records']>;
  /** The keys to look for among the stored records, each with the lowest line that has it. */
  readonly #keys: { key: ByteString; bucket: number; line: number }[] = [];
  #line = 0;

  constructor(view: View, live: TreeId | undefined, wanted: NonNullable<Stage['records']>) {
    this.#view = view;
    this.#live = live;
    this.#wanted = wanted;
  }

  see(entry: SortedCursor, findings: Findings): void {
    const { repeated, line, bucket } = entry;
    if (repeated && this.#wanted.onDuplicate === 'replace') findings.superseded.push(line);
    else if (repeated) findings.repeats.push({ key: entry.keyText, line: this.#line, earlier: line });
    this.#line = line;
    if (this.#live === undefined) return;
    if (repeated) this.#keys[this.#keys.length - 1].line = line;
    else this.#keys.push({ key: entry.keyText, bucket, line });
  }

  async endStep(findings: Findings, last: boolean): Promise<void> {
    const tree = this.#live;
    if (tree === undefined) return;
    const keys = takeComplete(this.#keys, last);
    const stored = await Promise.all(keys.map(({ key, bucket }) => this.#view.get(tree, key, bucket)));
    const replaced = new BatchWriter();
    for (const [i, { key, bucket, line }] of keys.entries()) {
      if (!stored[i]) continue;
      if (this.#wanted.onDuplicate === 'error') {
        findings.repeats.push({ key, line, earlier: undefined });
        continue;
      }
      findings.replacedCount++;
      if (this.#wanted.wantReplaced) replaced.add(tree, key, bucket, stored[i]);
    }
    if (replaced.length > 0) findings.replaced = replaced.take();
  }
}

interface SeenGroup extends Group {
  bucket: number;
  /** The entries that the load writes or deletes, if stored ones have to be counted. */
  touched: ByteString[];
}

class GroupInspection implements Inspection {
  readonly #view: View;
  readonly #stage: Stage;
  /** The index, if it is unique and has stored entries. */
  readonly #live: TreeId | undefined;
  readonly #groups: SeenGroup[] = [];

  constructor(view: View, stage: Stage) {
    this.#view = view;
    this.#stage = stage;
    this.#live = stage.unique === 'clashes' && !stage.fresh ? stage.tree : undefined;
  }

  see(entry: SortedCursor): void {
    if (entry.repeated) return;
    let group = this.#groups.at(-1);
    if (!group || entry.shared < group.key.length) {
      const text = entry.keyText;
      group = { key: text.slice(0, tupleEnd(text)), lines: [], stored: 0, bucket: entry.bucket, touched: [] };
      this.#groups.push(group);
    }
    if (this.#live !== undefined) group.touched.push(entry.keyText);
    if (entry.valueLength !== DELETED) group.lines.push(entry.line);
  }

  async endStep(findings: Findings, last: boolean): Promise<void> {
    const { unique, parent } = this.#stage;
    const groups = takeComplete(this.#groups, last).filter(({ lines }) => lines.length > 0);
    const tree = this.#live;
    if (tree !== undefined) await Promise.all(groups.map((group) => this.#countStored(tree, group)));
    if (unique) findings.clashes = groups.filter(({ lines, stored }) => unique === 'all' || lines.length + stored > 1);
    // Core looks up the parent of each of these, all at once, so a look-up here would save nothing.
    if (parent !== undefined) findings.orphans = groups;
  }

  async #countStored(tree: TreeId, group: SeenGroup): Promise<void> {
    const { entries } = await this.#view.scan(tree, withPrefix(group.key), { limit: 1, bucket: group.bucket });
    group.stored = entries.filter(({ key }) => !group.touched.includes(key)).length;
  }
}

export function inspect(view: View, stage: Stage): Inspection | undefined {
  if (stage.records) return new RecordInspection(view, stage.fresh ? undefined : stage.tree, stage.records);
  return stage.unique || stage.parent !== undefined ? new GroupInspection(view, stage) : undefined;
}
