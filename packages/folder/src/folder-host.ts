import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { warnOfFailure } from '@slicedb/core';
import { DbError, invalid, prepareHashing, show, systemCode } from '@slicedb/encoding';
import { type Host, type Manifest, noStoreAt, sliceOfFolder } from '@slicedb/slice-router';
import { damaged, explain, makeFolderLikeStore, nodeDisk, removeTree } from '@slicedb/storage';
import type { SliceSetup } from '@slicedb/worker';
import { hasPreloads, poolSize, type SliceLink, ThreadLink } from '@slicedb/worker';
import { LOCK_FILE } from './lock/file-lock.ts';
import { liveSockets } from './lock/lock-socket.ts';
import { StoreLock } from './lock/store-lock.ts';
import { MANIFEST_FILE, readManifest, syncManifest, writeManifest } from './manifest-file.ts';

export const SCRATCH_FOLDER = 'slicedb-scratch';
/** The folders that systems keep at the top of a volume. Often only the system may read them. */
const SYSTEM_FOLDERS = [
  ...['lost+found', '.snapshot', '.zfs', 'System Volume Information', '$RECYCLE.BIN'],
  ...['.fseventsd', '.Spotlight-V100', '.TemporaryItems', '.Trashes'],
];

export interface FolderOptions {
  /** The script that the pool's threads run. */
  workerEntry: string;
  readOnly: boolean;
  create: boolean;
  /** The user's assurance that no process of the older, format 1 release has the store open. */
  upgrade?: boolean;
  /** Takes the lock as the owner of a shared store, which this instance has already joined. */
  isShared?: boolean;
}

function makeDirectory(path: string): void {
  const first = fs.mkdirSync(path, { recursive: true });
  if (first === undefined) return;
  for (let made = path; made.length >= first.length && made !== dirname(made); made = dirname(made)) {
    nodeDisk.syncDirectory(dirname(made));
  }
}

/** Returns the folder's absolute path. A URL is refused without being shown, because it may contain a password. */
export function checkHome(home: unknown): string {
  const text = typeof home === 'string' ? home : show(home);
  const isServer = typeof home === 'string' ? /^\s*postgres(ql)?:\/\//i.test(text) : /postgres(ql)?:/i.test(text);
  const isUrl = isServer || /\w:\/\/[^/]*:.*@/.test(text);
  if (isUrl && !fs.existsSync(join(text, MANIFEST_FILE))) {
    throw invalid("A store's home is a folder, not a URL. For PostgreSQL, use openPostgres from 'slicedb/postgres'.");
  }
  if (typeof home !== 'string' || home === '') throw invalid(`A store's home is a path, and ${show(home)} is not.`);
  return resolve(home);
}

/** Lists a folder without the system's own entries, so that a new volume counts as empty. */
export const listFolder = (path: string): string[] =>
  fs.readdirSync(path).filter((name) => !SYSTEM_FOLDERS.includes(name));

function sliceFoldersIn(home: string): { name: string; slice: number }[] {
  try {
    const all = fs.readdirSync(home).map((name) => ({ name, slice: sliceOfFolder(name) }));
    return all.filter(({ slice }) => slice >= 0);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return [];
    throw error;
  }
}

/** Unlike `existsSync`, this does not take a manifest that cannot be reached for a missing one. */
const hasManifest = (home: string): boolean =>
  fs.statSync(join(home, MANIFEST_FILE), { throwIfNoEntry: false }) !== undefined;

/** Creates the folder if a new store may be made there, and throws ENOENT if there is no store and none may be made. */
export function findOrMakeFolder(home: string, { create, readOnly }: FolderOptions): void {
  if (hasManifest(home) || sliceFoldersIn(home).length > 0) return;
  if (!create || readOnly) throw noStoreAt(home);
  makeDirectory(home);
}

/** Deletes leftover temporary files. Live instances of a shared store keep theirs in subfolders, which are spared. */
export async function clearScratch(home: string): Promise<void> {
  const names = fs.readdirSync(join(home, SCRATCH_FOLDER));
  if (names.length === 0) return;
  const inUse = await liveSockets(home, ({ id }) => names.includes(id));
  for (const name of names.filter((name) => !inUse.some(({ id }) => id === name))) {
    const path = join(home, SCRATCH_FOLDER, name);
    try {
      removeTree(path);
    } catch (error) {
      // A leftover only takes up space, so one that belongs to another user must not keep the store from opening.
      warnOfFailure(`Deleting the temporary files in ${path}`, error);
    }
  }
}

/**
 * Keeps writers out of a store without reading any of its files. Returns the function that releases the lock, and
 * leaves the folder as it was.
 */
export async function lockToRead(home: string): Promise<() => void> {
  try {
    if (!hasManifest(home) && sliceFoldersIn(home).length === 0) throw noStoreAt(home);
    const lockFile = join(home, LOCK_FILE);
    const hadLockFile = fs.existsSync(lockFile);
    const lock = await StoreLock.take(home, 'read');
    return () => {
      try {
        if (!hadLockFile) removeTree(lockFile);
      } finally {
        lock.release();
      }
    };
  } catch (error) {
    throw explain(home, error);
  }
}

/** The `Host` for a real store: it holds the folder's lock, and runs the slices on the thread pool. */
export class FolderHost implements Host {
  readonly name: string;
  readonly disk = nodeDisk;
  readonly scratchDirectory: string;
  readonly #options: FolderOptions;
  #lock: StoreLock | undefined;

  static async take(home: string, options: FolderOptions): Promise<FolderHost> {
    const host = new FolderHost(checkHome(home), options);
    try {
      await host.#claim();
      return host;
    } catch (error) {
      host.release();
      throw explain(host.name, error);
    }
  }

  private constructor(name: string, options: FolderOptions) {
    this.name = name;
    this.scratchDirectory = join(name, SCRATCH_FOLDER);
    this.#options = options;
  }

  get id(): string {
    return this.#lock?.id ?? '';
  }

  get isShared(): boolean {
    return this.#options.isShared === true;
  }

  async #claim(): Promise<void> {
    const { name } = this;
    const { readOnly, upgrade } = this.#options;
    findOrMakeFolder(name, this.#options);
    this.#lock = await StoreLock.take(name, readOnly ? 'read' : this.isShared ? 'owner' : 'write');
    // The manifest is written before any slice folder. So slice folders without a manifest mean damage, and not an
    // unfinished creation.
    if (!hasManifest(name) && sliceFoldersIn(name).length > 0)
      throw damaged(join(name, MANIFEST_FILE), 'it is missing');
    if (readOnly) return;
    if (!this.#lock.excludesFormat1Processes && !upgrade) await this.#checkIsUpgraded();
    makeFolderLikeStore(this.scratchDirectory);
    await clearScratch(name);
  }

  async #checkIsUpgraded(): Promise<void> {
    await prepareHashing();
    if (this.readManifest()?.format !== 1) return;
    throw new DbError(
      'EBUSY',
      `The store ${this.name} is of an earlier version, whose lock cannot be taken on this system. Make sure that no ` +
        'process of that version has it open, and then open it once with upgrade: true, or --upgrade.',
    );
  }

  newStoreId(): string {
    return globalThis.crypto.randomUUID();
  }

  readManifest(): Manifest | undefined {
    return readManifest(this.name);
  }

  writeManifest(manifest: Manifest): void {
    writeManifest(this.disk, this.name, manifest);
  }

  syncManifest(): void {
    syncManifest(this.disk, this.name);
  }

  get threads(): number {
    return poolSize();
  }

  startSlice(_slice: number, setup: SliceSetup, onDeath: (cause: unknown) => void): SliceLink {
    return new ThreadLink(this.#options.workerEntry, { store: this, setup, onDeath });
  }

  startWithPreloads(setup: SliceSetup): SliceLink | undefined {
    if (!hasPreloads()) return undefined;
    return new ThreadLink(this.#options.workerEntry, { store: this, setup, onDeath() {}, needsPreloads: true });
  }

  removeSlicesFrom(first: number): void {
    for (const { name, slice } of sliceFoldersIn(this.name)) {
      if (slice >= first) removeTree(join(this.name, name));
    }
  }

  /** Deletes the files of an unfinished copy of a store, and releases the lock. The folder itself stays. */
  erase(): void {
    this.removeSlicesFrom(0);
    for (const name of [SCRATCH_FOLDER, MANIFEST_FILE, LOCK_FILE]) removeTree(join(this.name, name));
    this.release();
  }

  release(): void {
    this.#lock?.release();
  }
}
