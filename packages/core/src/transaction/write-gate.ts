import { Blocked } from '../backend/backend.ts';
import type { Release } from '../fair-locks.ts';
import type { TreeId } from '../format/trees.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

/** Makes one instance's commits to a tree wait, while those of other instances go on. */
export class WriteGate {
  readonly #closed = new Map<TreeId, Promise<void>>();

  close(tree: TreeId): Release {
    let open = (): void => {};
    this.#closed.set(
      tree,
      new Promise((resolve) => {
        open = resolve;
      }),
    );
    return () => {
      this.#closed.delete(tree);
      open();
    };
  }

  /** Returns what the commit must wait for, if anything. The gate stays closed for longer than any `patience`. */
  waitFor({ writes }: TransactionBuffer, patience: number | undefined): Promise<void> | undefined {
    if (this.#closed.size === 0) return undefined;
    for (const [tree, opened] of this.#closed)
      if (writes.touches(tree)) return patience === undefined ? opened : Promise.reject(new Blocked());
    return undefined;
  }
}
