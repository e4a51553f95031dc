/// <reference path="./fs-native-extensions.d.ts" />

import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { DbError, invalid, show } from '@slicedb/encoding';
import { damaged, explain, nodeDisk, systemCode } from '@slicedb/storage';
import type { SliceSetup } from '@slicedb/worker';
import { tryLock } from 'fs-native-extensions';
import { type Host, type Manifest, type SliceLink, sliceOfFolder } from './host.ts';
import { MANIFEST_FILE, readManifest, writeManifest } from './manifest-file.ts';
import { poolSize } from './pool.ts';
import { ThreadLink } from './thread-link.ts';

const LOCK_FILE = 'slicedb.lock';
const SCRATCH_FOLDER = 'slicedb-scratch';

export interface FolderOptions {
  /** The script that the pool's threads run. */
  workerEntry: URL;
  readOnly: boolean;
  create: boolean;
}

function makeDirectory(path: string): void {
  const first = fs.mkdirSync(path, { recursive: true });
  if (first === undefined) return;
  for (let made = path; made.length >= first.length && made !== dirname(made); made = dirname(made)) {
    nodeDisk.syncDirectory(dirname(made));
  }
}

/** The system drops the lock when its owner dies, so there are no stale ones. Readers share it. */
function lock(home: string, readOnly: boolean): number {
  const path = join(home, LOCK_FILE);
  const fd = fs.openSync(path, readOnly && fs.existsSync(path) ? 'r' : 'a+');
  if (tryLock(fd, { shared: readOnly })) return fd;
  fs.closeSync(fd);
  throw new DbError(
    'EBUSY',
    `The store ${home} is open elsewhere. One process at a time can use it; close it there first.`,
  );
}

/** A store in a folder, whose slices the thread pool serves. It holds the store's lock. */
export class FolderHost implements Host {
  readonly name: string;
  readonly disk = nodeDisk;
  readonly scratchDirectory: string;
  readonly #options: FolderOptions;
  #lock: number | undefined;

  constructor(home: string, options: FolderOptions) {
    if (typeof home !== 'string' || home === '') throw invalid(`A store's home is a path, and ${show(home)} is not.`);
    this.name = resolve(home);
    this.scratchDirectory = join(this.name, SCRATCH_FOLDER);
    this.#options = options;
    try {
      this.#claim();
    } catch (error) {
      this.release();
      throw explain(this.name, error);
    }
  }

  #claim(): void {
    const { create, readOnly } = this.#options;
    const isNew = (): boolean => !fs.existsSync(join(this.name, MANIFEST_FILE));
    if (isNew() && this.#sliceFolders().length === 0) {
      if (!create || readOnly) throw new DbError('ENOENT', `There is no store at ${this.name}.`);
      makeDirectory(this.name);
    }
    this.#lock = lock(this.name, readOnly);
    // The manifest is written before any slice, so these are someone's data.
    if (isNew() && this.#sliceFolders().length > 0) throw damaged(join(this.name, MANIFEST_FILE), 'it is missing');
    if (readOnly) return;
    fs.mkdirSync(this.scratchDirectory, { recursive: true });
    for (const name of fs.readdirSync(this.scratchDirectory)) {
      fs.rmSync(join(this.scratchDirectory, name), { recursive: true, force: true });
    }
  }

  #sliceFolders(): { name: string; slice: number }[] {
    try {
      const all = fs.readdirSync(this.name).map((name) => ({ name, slice: sliceOfFolder(name) }));
      return all.filter(({ slice }) => slice >= 0);
    } catch (error) {
      if (systemCode(error) === 'ENOENT') return [];
      throw error;
    }
  }

  newStoreId(): string {
    return globalThis.crypto.randomUUID();
  }

  readManifest(): Manifest | undefined {
    return readManifest(this.name);
  }

  writeManifest(manifest: Manifest): void {
    writeManifest(this.name, manifest);
  }

  syncManifest(): void {
    nodeDisk.syncDirectory(this.name);
  }

  get threads(): number {
    return poolSize();
  }

  startSlice(_slice: number, setup: SliceSetup, onDeath: (cause: unknown) => void): SliceLink {
    return new ThreadLink(this.#options.workerEntry, { store: this, setup, onDeath });
  }

  removeSlicesFrom(first: number): void {
    for (const { name, slice } of this.#sliceFolders()) {
      if (slice >= first) fs.rmSync(join(this.name, name), { recursive: true, force: true });
    }
  }

  /** Deletes the files of a store that was never finished. The folder stays. */
  erase(): void {
    this.removeSlicesFrom(0);
    for (const name of [SCRATCH_FOLDER, MANIFEST_FILE, LOCK_FILE])
      fs.rmSync(join(this.name, name), { recursive: true, force: true });
  }

  release(): void {
    if (this.#lock !== undefined) fs.closeSync(this.#lock);
    this.#lock = undefined;
  }
}
