import { constants } from 'node:os';
import {
  type ByteString,
  copyWords,
  DbError,
  messageOf,
  NO_BYTES,
  ViewCache,
  viewOf,
  writeByteString,
} from '@slicedb/encoding';
import { damaged, systemCode } from '@slicedb/storage';
import { type Database, open, type RootDatabase, type RootDatabaseOptionsWithPath, type Transaction } from 'lmdb';
import type { TableCursor, TableSnapshot, TableSource, TableWriter } from './disk.ts';

/** Each generation of snapshots takes one reader. */
export const MAX_READERS = 512;
/** Address space only. LMDB must never need to map the file again, since other threads are reading it. */
const MAP_SIZE = 2 ** 37;

/** lmdb reads `start` and `end` as the limits of the value, from the start of the buffer's memory. */
type Span = Uint8Array & { start: number; end: number };

function pendingIn(bytes: Buffer): { bytes: Buffer; view: DataView; span: Span; offset: number; keyEnd: number } {
  const span = Object.assign(new Uint8Array(bytes.buffer), { start: 0, end: 0 });
  return { bytes, view: viewOf(bytes), span, offset: bytes.byteOffset, keyEnd: 0 };
}

/** The record being put. lmdb asks for its key and value through the encoders, which saves making a buffer for each. */
let pending = pendingIn(NO_BYTES);
const PENDING_KEY = '';
const APPEND = { append: true };

const targetViews = new ViewCache();

const writePendingKey = (target: Buffer, at: number): number =>
  copyWords(pending.view, 0, pending.keyEnd, targetViews.of(target), at);

const options = {
  noSubdir: true,
  overlappingSync: false,
  mapSize: MAP_SIZE,
  maxReaders: MAX_READERS,
  encoder: { encode: (value: Span) => value, decode: (bytes: Uint8Array) => bytes },
  keyEncoder: {
    writeKey: (key: ByteString, target: Buffer, at: number): number =>
      key === PENDING_KEY ? writePendingKey(target, at) : writeByteString(key, target, at),
    readKey: (source: Buffer, start: number, end: number): ByteString => source.toString('latin1', start, end),
    // Without this, lmdb takes the keys for buffers and ignores the encoder. It changes nothing about them.
    enableNullTermination(): void {},
  },
} satisfies Partial<RootDatabaseOptionsWithPath>;

type Lmdb = RootDatabase<Uint8Array, ByteString> & {
  /** lmdb's types leave out the options, and that a put in a transaction says whether it stored anything. */
  getBinaryFast(key: ByteString, options?: { transaction?: Transaction }): Uint8Array | undefined;
  putSync(key: ByteString, value: Uint8Array, options: { append: boolean }): boolean;
  env: { abortTxn(): void };
};

/** LMDB's own errors have negative codes, and from a read they mean a bad page. */
function explainRead(path: string, error: unknown): unknown {
  const code = systemCode(error);
  return typeof code === 'number' && code < 0 ? damaged(path, messageOf(error)) : error;
}

class LmdbCursor implements TableCursor {
  key: ByteString = '';
  value: Uint8Array = NO_BYTES;
  readonly #path: string;
  readonly #entries: Iterator<{ key: ByteString; value: Uint8Array }>;

  constructor(
    db: Database<Uint8Array, ByteString>,
    path: string,
    start: ByteString,
    reverse: boolean,
    transaction?: Transaction,
  ) {
    this.#path = path;
    this.#entries = db.getRange({ start, end: undefined, reverse, transaction })[Symbol.iterator]();
  }

  next(): boolean {
    try {
      const { done, value: entry } = this.#entries.next();
      if (done) return false;
      this.key = entry.key;
      this.value = entry.value;
      return true;
    } catch (error) {
      throw explainRead(this.#path, error);
    }
  }

  close(): void {
    this.#entries.return?.();
  }
}

/** Without a read transaction, it works in the write transaction that is open. */
class LmdbAccess implements TableSnapshot, TableWriter {
  readonly #db: Lmdb;
  readonly #path: string;
  readonly #options: { transaction?: Transaction };

  constructor(db: Lmdb, path: string, transaction?: Transaction) {
    this.#db = db;
    this.#path = path;
    this.#options = { transaction };
  }

  get(key: ByteString): Uint8Array | undefined {
    try {
      return this.#db.getBinaryFast(key, this.#options);
    } catch (error) {
      throw explainRead(this.#path, error);
    }
  }

  cursor(from: ByteString, reverse: boolean): TableCursor {
    try {
      return new LmdbCursor(this.#db, this.#path, from, reverse, this.#options.transaction);
    } catch (error) {
      throw explainRead(this.#path, error);
    }
  }

  put(bytes: Buffer, keyEnd: number, end: number, append: boolean): void {
    if (pending.bytes !== bytes) pending = pendingIn(bytes);
    const { span, offset } = pending;
    pending.keyEnd = keyEnd;
    span.start = offset + keyEnd;
    span.end = offset + end;
    // An append that is not at the end stores nothing.
    if (!append || !this.#db.putSync(PENDING_KEY, span, APPEND)) this.#db.putSync(PENDING_KEY, span);
  }

  remove(key: ByteString): void {
    this.#db.removeSync(key);
  }

  close(): void {
    this.#options.transaction?.done();
  }
}

/** One LMDB environment with one tree. The file must have been checked, and its writer opens it first. */
export class LmdbTable implements TableSource {
  readonly #path: string;
  readonly #db: Lmdb;

  constructor(path: string, readOnly: boolean) {
    this.#path = path;
    this.#db = open<Uint8Array, ByteString>({ ...options, path, readOnly }) as Lmdb;
  }

  snapshot(): TableSnapshot {
    this.#db.resetReadTxn();
    const transaction = this.#db.useReadTransaction();
    // From now on only this snapshot holds the transaction, and closing it ends the transaction.
    this.#db.resetReadTxn();
    return new LmdbAccess(this.#db, this.#path, transaction);
  }

  write<T>(work: (writer: TableWriter) => T): T {
    const result: { value?: T } = {};
    // A thread that exits with the transaction open would wait for its own lock forever.
    const abort = (): void => this.#db.env.abortTxn();
    try {
      // The callback returns nothing, as lmdb would wait for a result that looks like a promise.
      this.#db.transactionSync(() => {
        process.prependOnceListener('exit', abort);
        result.value = work(new LmdbAccess(this.#db, this.#path));
      });
    } finally {
      process.off('exit', abort);
    }
    return result.value as T;
  }

  close(): void {
    void this.#db.close();
  }
}

const { ENOSPC, EDQUOT, EFBIG, EIO } = constants.errno;

/** lmdb reports a write that a full disk cut short as EIO. */
export const mayBeDiskFull = (error: unknown): boolean =>
  !(error instanceof DbError) && [ENOSPC, EDQUOT, EFBIG, EIO].some((code) => code === systemCode(error));
export const isBareIoError = (error: unknown): boolean => systemCode(error) === EIO;
