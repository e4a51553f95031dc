// Tracks the rejected rows across the attempts of a tolerant load, which skips bad rows instead of failing.

import { type ByteString, withPrefix } from '@slicedb/encoding';
import type { RowProblem } from '../backend/file-contract.ts';
import type { KeyGroup } from '../backend/loader.ts';
import { Pages } from '../backend/pages.ts';
import { type Index, primaryKeyOf } from '../catalog/secondary-index.ts';
import type { Access } from '../read/access.ts';
import type { Task } from '../task.ts';

export interface Violation extends RowProblem {
  /** If the row broke a unique index, the line of the earlier row that has the same key. */
  lostTo?: number;
}

/** Rows that have the same key in a unique index. */
export interface Clash extends KeyGroup {
  index: Index;
}

export class Rejections {
  /**
   * In a table with a foreign key to itself, rejecting a row without a parent also leaves its descendants without one.
   * This set has the keys of the descendants that are parents themselves. If it is not empty, the next attempt commits
   * nothing, and only finds the lines of their children so that they can be rejected too.
   */
  orphanedKeys = new Set<ByteString>();
  readonly #byLine = new Map<number, Violation>();

  get all(): Violation[] {
    return [...this.#byLine.values()];
  }

  /**
   * Adds rejected rows. If a row was rejected because an earlier row had its unique key, and that earlier row is now
   * rejected too, the later row is taken off the list and tried again.
   */
  add(violations: readonly Violation[]): void {
    for (const violation of violations)
      if (!this.#byLine.has(violation.line)) this.#byLine.set(violation.line, violation);
    const freed = this.all.filter(({ lostTo }) => lostTo !== undefined && this.#byLine.has(lostTo));
    for (const { line } of freed) this.#byLine.delete(line);
  }
}

/**
 * Decides which of the clashing rows are rejected. Rows are judged in line order, as separate puts would be, so a
 * rejected row does not take a unique key away from a later row.
 */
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

/** Returns the primary keys of the records that refer to `key` in any of these indexes. */
export function* childrenOf(access: Access, indexes: readonly Index[], key: ByteString): Task<ByteString[]> {
  const children: ByteString[] = [];
  for (const { tree } of indexes) {
    for (const pages = new Pages(access, tree, withPrefix(key)); pages.more; ) {
      for (const entry of yield* pages.next()) children.push(primaryKeyOf(entry));
    }
  }
  return children;
}
