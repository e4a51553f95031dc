import { Blocked } from '../backend/backend.ts';
import type { TableLock } from '../backend/loader.ts';
import type { Release } from '../fair-locks.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

type Trees = Pick<TableLock, 'writes' | 'deletes'>;

function isStoppedBy({ writes, deletes }: Trees, txnBuffer: TransactionBuffer): boolean {
  if (writes.some((tree) => txnBuffer.writes.touches(tree))) return true;
  for (const tree of deletes)
    for (const page of txnBuffer.writes.touches(tree) ? txnBuffer.writes.pages(tree) : [])
      if (page.some(({ value }) => !value)) return true;
  return false;
}

/** Makes one instance's commits wait as for a table lock, while those of other instances go on. */
export class WriteGate {
  readonly #closed = new Map<Trees, Promise<void>>();

  close(trees: Trees): Release {
    let open = (): void => {};
    this.#closed.set(
      trees,
      new Promise((resolve) => {
        open = resolve;
      }),
    );
    return () => {
      this.#closed.delete(trees);
      open();
    };
  }

  /** Returns what the commit must wait for, if anything. The gate stays closed for longer than any `patience`. */
  waitFor(txnBuffer: TransactionBuffer, patience: number | undefined): Promise<void> | undefined {
    if (this.#closed.size === 0) return undefined;
    for (const [trees, opened] of this.#closed)
      if (isStoppedBy(trees, txnBuffer)) return patience === undefined ? opened : Promise.reject(new Blocked());
    return undefined;
  }
}
