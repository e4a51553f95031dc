import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import Database, { type Statement } from '#better-sqlite3';
import { DURABLE, LARGE_CACHE, type Pragmas, type Schema, toSql } from './sqlite-schema.ts';

// better-sqlite3 loads its native addon on first use. Loading it here keeps that out of the `open` workload's timing,
// which leaves out module loading for every engine.
new Database(':memory:').close();

/** Where slicedb has a store to itself, SQLite also runs without a file lock for each transaction. */
const EXCLUSIVE: Pragmas = { locking_mode: 'exclusive' };

/** SQLite does not queue writers, so one process may have to wait until the others have finished. */
const SHARED: Pragmas = { busy_timeout: 600_000 };

/** `mmap_size` is the largest that SQLite allows by default. */
const TUNING: Pragmas = { foreign_keys: 1, mmap_size: 0x7fff0000, wal_autocheckpoint: 10_000, ...LARGE_CACHE };

/** A better-sqlite3 connection that is tuned for speed, and verifies that its pragmas took effect. */
export class Connection {
  readonly db: Database;
  readonly #path: string;
  readonly #shared: boolean;
  readonly #pragmas: Pragmas = {};
  readonly #begin: Statement<unknown>;
  readonly #commit: Statement<unknown>;

  constructor(path: string, schema: Schema, shared: boolean) {
    this.db = new Database(path);
    this.#path = path;
    this.#shared = shared;
    // The locking mode must be set before anything reads the file. Otherwise a WAL database locks for every read.
    this.setPragmas({ ...(shared ? SHARED : EXCLUSIVE), ...schema.pragmas, ...DURABLE, ...TUNING });
    this.#begin = this.db.prepare('BEGIN');
    this.#commit = this.db.prepare('COMMIT');
    this.#beginRead();
  }

  setPragmas(pragmas: Pragmas): void {
    this.db.exec(toSql(pragmas));
    Object.assign(this.#pragmas, pragmas);
  }

  /** Throws unless every pragma has the value that was last set. SQLite silently ignores a pragma it cannot apply. */
  verifyPragmas(): void {
    const actual = Object.keys(this.#pragmas).map((name) => [name, this.db.pragma(name, { simple: true })]);
    assert.deepEqual(Object.fromEntries(actual), this.#pragmas);
    // `locking_mode` reads back as exclusive even if it was set too late. The WAL's shared-memory file reveals that.
    assert.equal(existsSync(`${this.#path}-shm`), this.#shared, 'Only a shared database should have a -shm file.');
  }

  /** Runs `work` outside the long-lived read transaction, so that it can commit its own transactions. */
  write(work: () => void): void {
    if (this.db.inTransaction) this.#commit.run();
    work();
    this.#beginRead();
  }

  /** Verifies the pragmas and closes. Verifying here instead of at opening keeps it out of the `open` timing. */
  close(): void {
    this.verifyPragmas();
    this.db.close();
  }

  /**
   * Keeps a read transaction open between writes, unless other processes write too. Without one, every SELECT starts
   * its own transaction, which costs an fstat call while the WAL is empty.
   */
  #beginRead(): void {
    if (!this.#shared) this.#begin.run();
  }
}
