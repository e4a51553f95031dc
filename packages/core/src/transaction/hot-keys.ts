import type { ByteString } from '@slicedb/encoding';
import type { ReadSet } from '../backend/backend.ts';
import { CATALOG_TREE, type TreeId } from '../format/trees.ts';
import { GroupQueue } from './group-queue.ts';
import type { GroupTurn } from './group-turn.ts';
import type { Store } from './store.ts';
import type { Footprint, Touch, TransactionBuffer } from './transaction-buffer.ts';
import { MAX_SHARED_WORK } from './transaction-group.ts';

const nameOf = (tree: TreeId, key: ByteString): string => `${tree} ${key}`;

/**
 * Names what has been read. A range is named by each of its ends, because the consumers of a queue all start their
 * scans at the same end, but stop at different keys.
 */
function namesOf({ points, ranges }: ReadSet): string[] {
  if (points.length + ranges.length > MAX_SHARED_WORK) return [];
  const names: string[] = [];
  for (const { tree, key } of points) if (tree !== CATALOG_TREE) names.push(nameOf(tree, key));
  for (const { tree, range } of ranges) names.push(`${tree}>${range.gte}`, `${tree}<${range.lt}`);
  return names;
}

/** Names what an attempt has both read and changed, which is what its rivals contend for. */
function contendedIn({ reads, written }: Footprint): string[] {
  if (written.some(({ tree }) => tree === CATALOG_TREE) || namesOf(reads).length === 0) return [];
  return namesOf({
    points: reads.points.filter(({ tree, key }) => written.some((write) => write.tree === tree && write.key === key)),
    ranges: reads.ranges.filter(({ tree, range }) =>
      written.some((write) => write.tree === tree && range.gte <= write.key && write.key < range.lt),
    ),
  });
}

/** The keys that an instance's transactions are contending for, each with the queue in which they take turns. */
export class HotKeys {
  readonly #store: Store;
  readonly #queues = new Map<string, GroupQueue>();

  constructor(store: Store) {
    this.#store = store;
  }

  #queueOf(reads: ReadSet): GroupQueue | undefined {
    if (this.isEmpty) return undefined;
    for (const name of namesOf(reads)) {
      const queue = this.#queues.get(name);
      if (queue) return queue;
    }
    return undefined;
  }

  get isEmpty(): boolean {
    return this.#queues.size === 0;
  }

  /**
   * Returns true if a transaction has read and changed a hot key, and so would make a group fail. One that has only read
   * the key is left alone. Otherwise such readers would keep the key hot long after its last change.
   */
  areChangedBy(txnBuffer: TransactionBuffer): boolean {
    if (!this.#queueOf(txnBuffer.reads)) return false;
    return contendedIn(txnBuffer.footprint()).some((name) => this.#queues.has(name));
  }

  /** If a write has changed a hot key, returns a promise of the next time between two of that key's groups. */
  nextGapFor(touched: Touch[]): Promise<void> | undefined {
    if (this.isEmpty) return undefined;
    for (const { table, key, isOnlyRead } of touched) {
      const queue = isOnlyRead ? undefined : this.#queues.get(nameOf(table.tree, key));
      if (queue) return queue.nextGap();
    }
    return undefined;
  }

  /**
   * Queues a transaction after a conflict. Returns undefined if it has no use for a group. The promise gives undefined
   * if the transaction should go on by itself after all.
   */
  enter(footprint: Footprint): Promise<GroupTurn | undefined> | undefined {
    return (this.#queueOf(footprint.reads) ?? this.#create(contendedIn(footprint)))?.enter();
  }

  #create(names: string[]): GroupQueue | undefined {
    if (names.length === 0) return undefined;
    const queue = new GroupQueue(this.#store, () => {
      for (const name of names) this.#queues.delete(name);
    });
    for (const name of names) this.#queues.set(name, queue);
    return queue;
  }
}
