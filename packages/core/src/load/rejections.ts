// What the passes of a tolerant load find out about the rows that break a rule.

import { type ByteString, withPrefix } from '@slicedb/encoding';
import type { RowProblem } from '../backend/file-contract.ts';
import type { KeyGroup } from '../backend/loader.ts';
import { Pages } from '../backend/pages.ts';
import { type Index, primaryKeyOf } from '../catalog/secondary-index.ts';
import type { Access } from '../read/access.ts';
import type { Task } from '../task.ts';

export interface Violation extends RowProblem {
  /** The earlier row that has the unique key which this one wanted. */
  lostTo?: number;
}

/** Rows that want the same key of a unique index. */
export interface Clash extends KeyGroup {
  index: Index;
}

export class Rejections {
  /** Keys that will be missing once the rows rejected so far are gone. The next pass only looks for their children. */
  doomed = new Set<ByteString>();
  readonly #byLine = new Map<number, Violation>();

  get all(): Violation[] {
    return [...this.#byLine.values()];
  }

  /** A row that lost to one of these gets another chance. */
  add(violations: readonly Violation[]): void {
    for (const violation of violations)
      if (!this.#byLine.has(violation.line)) this.#byLine.set(violation.line, violation);
    const freed = this.all.filter(({ lostTo }) => lostTo !== undefined && this.#byLine.has(lostTo));
    for (const { line } of freed) this.#byLine.delete(line);
  }
}

/** Goes through the rows in order, as puts would, so that a row which is refused takes no key from a later one. */
export function* rowsToReject(clashes: readonly Clash[]): Generator<{ line: number; clash: Clash; lostTo?: number }> {
  const wanted = new Map<number, Clash[]>();
  for (const clash of clashes) for (const line of clash.lines) wanted.set(line, [...(wanted.get(line) ?? []), clash]);
  const holders = new Map<Clash, number>();
  for (const [line, own] of [...wanted].sort(([a], [b]) => a - b)) {
    const clash = own.find(({ stored }) => stored > 0) ?? own.find((other) => holders.has(other));
    if (clash) yield { line, clash, lostTo: holders.get(clash) };
    else for (const won of own) holders.set(won, line);
  }
}

/** The keys of the records that refer to `key` in one of a database's indexes. */
export function* childrenOf(access: Access, indexes: readonly Index[], key: ByteString): Task<ByteString[]> {
  const children: ByteString[] = [];
  for (const { tree } of indexes) {
    for (const pages = new Pages(access, tree, withPrefix(key)); pages.more; ) {
      for (const entry of yield* pages.next()) children.push(primaryKeyOf(entry));
    }
  }
  return children;
}
