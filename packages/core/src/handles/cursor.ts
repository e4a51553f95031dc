import type { ByteString } from '@slicedb/encoding';
import { DbError, invalid, leadingTuple, showKey } from '@slicedb/encoding';
import type { Cursor } from '../api/handles.ts';
import type { CursorPutOptions, ReadOptions, WriteOptions } from '../api/options.ts';
import type { StoredEntry } from '../backend/backend.ts';
import { throwToCaller } from '../caller-errors.ts';
import type { Keyspace } from '../catalog/keyspace.ts';
import { checkOptions } from '../options/check.ts';
import { SELF } from '../options/proxies.ts';
import { wrapPublicMethods } from '../options/public-methods.ts';
import { type Access, SEEK_WORK } from '../read/access.ts';
import { duplicatesOf } from '../read/lookup.ts';
import * as moves from '../read/moves.ts';
import { type MaybePromise, SerialQueue, type Task, wait } from '../task.ts';
import type { Locator } from '../transaction/locator.ts';
import { type Scope, SnapshotHandle } from '../transaction/snapshot.ts';
import { TransactionHandle } from '../transaction/transaction.ts';
import { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { deleteAt, prepareCursorPut, putAt, writableTable } from '../write/cursor-writes.ts';
import { retainingShape } from '../write/put.ts';

export class CursorHandle<K, V, E, D> implements Cursor<K, V, E, D> {
  static {
    wrapPublicMethods(CursorHandle);
  }

  readonly [SELF]: unknown = this;
  readonly #locator: Locator<Keyspace>;
  readonly #scope: Scope;
  readonly #ownSnapshot: SnapshotHandle | undefined;
  readonly #place: { databaseId: number; position: ByteString | undefined };
  readonly #serial = new SerialQueue();
  #txnBuffer: TransactionBuffer | undefined;
  #closed = false;

  constructor(locator: Locator<Keyspace>, options: ReadOptions | undefined) {
    this.#locator = locator;
    this.#place = { databaseId: locator.id, position: undefined };
    const given = locator.store.scopeOf(options);
    this.#scope = given ?? new SnapshotHandle(locator.store);
    this.#ownSnapshot = !given && this.#scope instanceof SnapshotHandle ? this.#scope : undefined;
  }

  #check(): Keyspace {
    this.#locator.store.check();
    if (this.#closed) throw invalid(`The cursor on ${this.#locator.known.label} is closed.`);
    return this.#locator.known;
  }

  #move(makeMove: (space: Keyspace) => moves.Move): Promise<E | undefined> {
    return this.#startMove(makeMove).catch(throwToCaller);
  }

  async #startMove(makeMove: (space: Keyspace) => moves.Move): Promise<E | undefined> {
    const move = makeMove(this.#check());
    return this.#locator.store.yieldBudget.after(
      this.#read((access) => this.#applyMove(access, move)),
      SEEK_WORK,
    );
  }

  /** Runs cursor calls in order even if they were not awaited. A transaction already does that for its own calls. */
  #read<T>(work: (access: Access) => Task<T>): MaybePromise<T> {
    const scope = this.#scope;
    return scope instanceof TransactionHandle ? scope.read(work) : this.#serial.enter(() => scope.read(work));
  }

  *#applyMove(access: Access, move: moves.Move): Task<E | undefined> {
    const space = yield* this.#locator.in(access);
    const entry = yield* move(access, space, this.#place.position);
    if (!entry) return undefined;
    const presented = space.present(entry, space.values.decode(yield* wait(space.valueOf(entry, access))));
    this.#place.position = entry.key;
    if (access instanceof TransactionBuffer && !this.#txnBuffer && !this.#closed) {
      this.#txnBuffer = access;
      access.cursors ??= new Set();
      access.cursors.add(this.#place);
    }
    return presented as E;
  }

  first(): Promise<E | undefined> {
    return this.#move(() => moves.first);
  }

  last(): Promise<E | undefined> {
    return this.#move(() => moves.last);
  }

  next(): Promise<E | undefined> {
    return this.#move(() => moves.next);
  }

  prev(): Promise<E | undefined> {
    return this.#move(() => moves.prev);
  }

  current(): Promise<E | undefined> {
    return this.#move(() => moves.current);
  }

  nextDup(): Promise<E | undefined> {
    return this.#move(() => moves.nextDup);
  }

  prevDup(): Promise<E | undefined> {
    return this.#move(() => moves.prevDup);
  }

  nextNoDup(): Promise<E | undefined> {
    return this.#move(() => moves.nextNoDup);
  }

  prevNoDup(): Promise<E | undefined> {
    return this.#move(() => moves.prevNoDup);
  }

  seek(key: K): Promise<E | undefined> {
    return this.#move((space) => moves.seek(space.keys.encode(key)));
  }

  seekRange(key: unknown): Promise<E | undefined> {
    return this.#move((space) => moves.seekRange(space.keys.encode(key)));
  }

  seekBoth(key: K, duplicate: D): Promise<E | undefined> {
    return this.#move((space) => moves.seekBoth(space, key, duplicate, false));
  }

  seekBothRange(key: K, duplicate: D): Promise<E | undefined> {
    return this.#move((space) => moves.seekBoth(space, key, duplicate, true));
  }

  async count(): Promise<number> {
    this.#check();
    return this.#read((access) => this.#count(access));
  }

  *#count(access: Access): Task<number> {
    const space = yield* this.#locator.in(access);
    return yield* duplicatesOf(access, space, leadingTuple(moves.requirePosition(space, this.#place.position))).count();
  }

  async put(value: V, options?: CursorPutOptions & WriteOptions): Promise<void> {
    checkOptions('cursor.put', options);
    const table = writableTable(this.#check());
    this.#checkIsOwnTransaction(options);
    const request = prepareCursorPut(table, value, options);
    const place = this.#place;
    return retainingShape(table, request.bytes, () =>
      this.#write(function* (txnBuffer, space, entry) {
        place.position = yield* putAt(txnBuffer, writableTable(space), entry, request);
      }),
    );
  }

  async delete(options?: WriteOptions): Promise<void> {
    checkOptions('cursor.delete', options);
    this.#check();
    this.#checkIsOwnTransaction(options);
    return this.#write(deleteAt);
  }

  #checkIsOwnTransaction(options: WriteOptions | undefined): void {
    if ((this.#locator.store.transactionOf(options) ?? this.#scope) === this.#scope) return;
    throw invalid('A cursor writes in the transaction that it was made with. Give the txn to cursor().');
  }

  #write(write: (txnBuffer: TransactionBuffer, space: Keyspace, entry: StoredEntry) => Task<void>): MaybePromise<void> {
    const locator = this.#locator;
    const place = this.#place;
    locator.store.checkWritable(locator.known.label);
    if (!(this.#scope instanceof TransactionHandle)) {
      throw invalid(`Writing through a cursor on ${locator.known.label} needs a txn. Give one to cursor().`);
    }
    return this.#scope.read(function* (txnBuffer) {
      const space = yield* locator.in(txnBuffer);
      const entry = yield* moves.current(txnBuffer, space, place.position);
      if (entry) return yield* write(txnBuffer, space, entry);
      const key = moves.requirePosition(space, place.position);
      const finding = `In ${space.label}, the cursor's record ${showKey(key)} is deleted.`;
      throw new DbError('DB_KEYEMPTY', `${finding} Move the cursor.`, space.keys.subjectOf(key));
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#txnBuffer?.cursors?.delete(this.#place);
    await this.#serial.enter(() => this.#ownSnapshot?.close());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
