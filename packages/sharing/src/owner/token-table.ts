// The state that must survive a change of owner: the idempotency tokens of each client's latest commits, and the
// highest tree id that has been given out. Both are stored in a system tree.
import { ignore, type Mutation, readAll, run, SYSTEM_BUCKET, TOKENS_TREE, type TreeId } from '@slicedb/core';
import { ALL_KEYS, type ByteString, decodeTuple, encodeTuple, toByteString, toBytes } from '@slicedb/encoding';
import type { Router } from '@slicedb/slice-router';
import type { IdempotencyToken } from '../rpc/protocol.ts';

const TREES_KEY = encodeTuple('trees');
/** Tree ids are reserved in blocks of this size, so that most allocations need no commit. */
const RESERVED_TREES = 128;

const keyOf = (sender: string, slot: number): ByteString => encodeTuple([sender, slot]);

const entryOf = (key: ByteString, number: number | undefined): Mutation => {
  const value = number === undefined ? undefined : toBytes(encodeTuple(number));
  return { tree: TOKENS_TREE, key, bucket: SYSTEM_BUCKET, value };
};

/** Returns the write that stores a token. It is committed atomically with the change that the token identifies. */
export const tokenEntry = (sender: string, { slot, number }: IdempotencyToken): Mutation =>
  entryOf(keyOf(sender, slot), number);

export class TokenTable {
  readonly #router: Router;
  #reserved: { to: TreeId; durable: Promise<void> };

  constructor(router: Router) {
    this.#router = router;
    this.#reserved = { to: this.#read(TREES_KEY) ?? 0, durable: Promise.resolve() };
    router.skipTreesTo(this.#reserved.to);
  }

  #read(key: ByteString): number | undefined {
    const view = this.#router.parts.mvcc.view('brief');
    try {
      const value = view.get(TOKENS_TREE, key, SYSTEM_BUCKET);
      return value && Number(decodeTuple(toByteString(value)));
    } finally {
      view.release();
    }
  }

  /** Commits without waiting for priority leases, because no transaction reads the tokens' tree. */
  async #write(writes: Mutation[]): Promise<void> {
    const reads = { points: [], ranges: [] };
    const change = { group: 0, reads, writes, droppedTrees: [], sync: false, isWithdrawn: () => false };
    await (await this.#router.committer.accept(change)).durable;
  }

  /**
   * Returns whether the commit with this token happened. The connection that carried the commit must have ended, so
   * that the commit cannot still be accepted after this answer.
   */
  async hasCommitted(sender: string, { slot, number }: IdempotencyToken): Promise<boolean> {
    await this.#router.parts.groupCommitter.settled.catch(ignore);
    this.#router.check();
    return this.#read(keyOf(sender, slot)) === number;
  }

  /**
   * Returns a new tree id, after reserving it durably. An instance keeps the user's callbacks under the id even if the
   * tree is never committed, so no later owner may give out the same id.
   */
  async allocateTree(): Promise<TreeId> {
    const tree = this.#router.allocateTree();
    if (tree > this.#reserved.to) {
      const to = tree + RESERVED_TREES;
      const durable = this.#write([entryOf(TREES_KEY, to)]);
      this.#reserved = { to, durable };
      durable.catch(() => {
        if (this.#reserved.to === to) this.#reserved = { to: 0, durable: Promise.resolve() };
      });
    }
    await this.#reserved.durable;
    return tree;
  }

  /** Deletes the tokens of the instances that have closed or died. */
  async sweep(isGone: (sender: string) => Promise<boolean>): Promise<void> {
    const keysBySender = new Map<string, ByteString[]>();
    const view = this.#router.parts.mvcc.view('brief');
    try {
      for (const { key } of await run(readAll(view, TOKENS_TREE, ALL_KEYS, SYSTEM_BUCKET))) {
        const name = decodeTuple(key);
        if (Array.isArray(name)) keysBySender.set(String(name[0]), [...(keysBySender.get(String(name[0])) ?? []), key]);
      }
    } finally {
      view.release();
    }
    const dead: ByteString[] = [];
    for (const [sender, keys] of keysBySender) if (await isGone(sender)) dead.push(...keys);
    if (dead.length > 0) await this.#write(dead.map((key) => entryOf(key, undefined)));
  }
}
