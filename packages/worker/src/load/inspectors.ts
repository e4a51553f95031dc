// What a slice notes about a load's entries as they pass in key order. Core judges the findings.
import type { Findings, Group, Stage, TreeId } from '@slicedb/core';
import { BatchWriter, type ByteString, DELETED, tupleEnd, withPrefix } from '@slicedb/encoding';
import type { SortedCursor } from '../sort/sorted-cursor.ts';
import type { SliceReader } from '../tree/slice-reader.ts';

export interface Inspector {
  see(entry: SortedCursor, reader: SliceReader, findings: Findings): void;
  /** Completes a step's findings. */
  endStep(reader: SliceReader, findings: Findings, last: boolean): void;
}

export class RecordInspector implements Inspector {
  readonly #live: TreeId | undefined;
  readonly #refuseRepeats: boolean;
  readonly #replaced: BatchWriter | undefined;
  /** The lowest line so far that has the current key, and that key if a stored record has it too and must not. */
  #line = 0;
  #clashingKey: ByteString | undefined;

  constructor({ tree, fresh }: Stage, { onDuplicate, wantReplaced }: NonNullable<Stage['records']>) {
    this.#live = fresh ? undefined : tree;
    this.#refuseRepeats = onDuplicate === 'error';
    this.#replaced = wantReplaced ? new BatchWriter() : undefined;
  }

  see(entry: SortedCursor, reader: SliceReader, findings: Findings): void {
    if (!entry.repeated) {
      this.#endKey(findings);
      if (this.#live !== undefined) this.#lookUp(this.#live, entry, reader, findings);
    } else if (this.#refuseRepeats) {
      findings.repeats.push({ key: entry.keyText, line: this.#line, earlier: entry.line });
    } else {
      findings.superseded.push(entry.line);
    }
    this.#line = entry.line;
  }

  #lookUp(tree: TreeId, entry: SortedCursor, reader: SliceReader, findings: Findings): void {
    const key = entry.keyText;
    const stored = reader.get(tree, key);
    if (!stored) return;
    if (this.#refuseRepeats) {
      this.#clashingKey = key;
      return;
    }
    findings.replacedCount++;
    this.#replaced?.add(tree, key, entry.bucket, stored);
  }

  #endKey(findings: Findings): void {
    if (this.#clashingKey !== undefined)
      findings.repeats.push({ key: this.#clashingKey, line: this.#line, earlier: undefined });
    this.#clashingKey = undefined;
  }

  endStep(_reader: SliceReader, findings: Findings, last: boolean): void {
    if (last) this.#endKey(findings);
    if (this.#replaced?.length) findings.replaced = this.#replaced.take();
  }
}

/** Watches the entries under each secondary key. */
export class GroupInspector implements Inspector {
  readonly #stage: Stage;
  /** The trees in which this slice may have a parent. */
  readonly #parents: TreeId[];
  #key: ByteString | undefined;
  #lines: number[] = [];
  /** The entries of the group that the load writes or deletes, if the index has stored ones too. */
  readonly #touched: Set<ByteString> | undefined;
  #hasParent = true;

  constructor(stage: Stage, parents: TreeId[]) {
    this.#stage = stage;
    this.#parents = parents;
    if (stage.unique === 'clashes' && !stage.fresh) this.#touched = new Set();
  }

  see(entry: SortedCursor, reader: SliceReader, findings: Findings): void {
    if (entry.repeated) return;
    // No secondary key is a prefix of another, so a key that shares all of this one has it.
    if (this.#key === undefined || entry.shared < this.#key.length) {
      this.#endGroup(reader, findings);
      const text = entry.keyText;
      const key = text.slice(0, tupleEnd(text));
      this.#key = key;
      this.#hasParent = this.#parents.length === 0 || this.#parents.some((tree) => reader.get(tree, key));
    }
    this.#touched?.add(entry.keyText);
    if (entry.valueLength !== DELETED && (this.#stage.unique || !this.#hasParent)) this.#lines.push(entry.line);
  }

  #endGroup(reader: SliceReader, findings: Findings): void {
    const { unique } = this.#stage;
    if (this.#key !== undefined && this.#lines.length > 0) {
      const group: Group = { key: this.#key, lines: this.#lines, stored: this.#countStored(reader, this.#key) };
      if (!this.#hasParent) findings.orphans.push(group);
      if (unique === 'all' || (unique && group.lines.length + group.stored > 1)) findings.clashes.push(group);
      this.#lines = [];
    }
    this.#touched?.clear();
  }

  #countStored(reader: SliceReader, key: ByteString): number {
    const { tree } = this.#stage;
    const touched = this.#touched;
    if (!touched || tree === undefined) return 0;
    // The index is unique, so there is one at most.
    return reader.take(tree, withPrefix(key), 1).filter((entry) => !touched.has(entry.key)).length;
  }

  endStep(reader: SliceReader, findings: Findings, last: boolean): void {
    if (last) this.#endGroup(reader, findings);
  }
}
