import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { DbError, invalid, prepareHashing, show, systemCode } from '@slicedb/encoding';
import { damaged, explain, nodeDisk } from '@slicedb/storage';
import type { SliceSetup } from '@slicedb/worker';
import { LOCK_FILE } from '../lock/file-lock.ts';
import { StoreLock } from '../lock/store-lock.ts';
import { type Host, type Manifest, type SliceLink, sliceOfFolder } from './host.ts';
import { MANIFEST_FILE, readManifest, writeManifest } from './manifest-file.ts';
import { poolSize } from './pool.ts';
import { hasPreloads } from './preloads.ts';
import { ThreadLink } from './thread-link.ts';

const SCRATCH_FOLDER = 'slicedb-scratch';

export interface FolderOptions {
  /** The script that the pool's threads run. */
  workerEntry: string;
  readOnly: boolean;
  create: boolean;
  /** The user's word that no process of the first release has the store open. */
  upgrade?: boolean;
}

function makeDirectory(path: string): void {
  const first = fs.mkdirSync(path, { recursive: true });
  if (first === undefined) return;
  for (let made = path; made.length >= first.length && made !== dirname(made); made = dirname(made)) {
    nodeDisk.syncDirectory(dirname(made));
  }
}

/** A URL may hold a password, which must reach neither a message nor a folder's name. */
function checkHome(home: unknown): string {
  const text = typeof home === 'string' ? home : show(home);
  const isServer = typeof home === 'string' ? /^\s*postgres(ql)?:\/\//i.test(text) : /postgres(ql)?:/i.test(text);
  const isUrl = isServer || /\w:\/\/[^/]*:.*@/.test(text);
  if (isUrl && !fs.existsSync(join(text, MANIFEST_FILE))) {
    throw invalid("A store's home is a folder, not a URL. For PostgreSQL, use openPostgres from 'slicedb/postgres'.");
  }
  if (typeof home !== 'string' || home === '') throw invalid(`A store's home is a path, and ${show(home)} is not.`);
  return resolve(home);
}

/** A store in a folder, whose slices the thread pool serves. It holds the store's lock. */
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

  async #claim(): Promise<void> {
    const { create, readOnly } = this.#options;
    const isNew = (): boolean => !fs.existsSync(join(this.name, MANIFEST_FILE));
    if (isNew() && this.#sliceFolders().length === 0) {
      if (!create || readOnly) throw new DbError('ENOENT', `There is no store at ${this.name}.`);
      makeDirectory(this.name);
    }
    this.#lock = await StoreLock.take(this.name, readOnly ? 'read' : 'write');
    // The manifest is written before any slice, so these are someone's data.
    if (isNew() && this.#sliceFolders().length > 0) throw damaged(join(this.name, MANIFEST_FILE), 'it is missing');
    if (readOnly) return;
    if (!this.#lock.excludesFirstRelease && !this.#options.upgrade) await this.#checkIsUpgraded();
    fs.mkdirSync(this.scratchDirectory, { recursive: true });
    for (const name of fs.readdirSync(this.scratchDirectory)) {
      fs.rmSync(join(this.scratchDirectory, name), { recursive: true, force: true });
    }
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

  startWithPreloads(setup: SliceSetup): SliceLink | undefined {
    if (!hasPreloads()) return undefined;
    return new ThreadLink(this.#options.workerEntry, { store: this, setup, onDeath() {}, needsPreloads: true });
  }

  removeSlicesFrom(first: number): void {
    for (const { name, slice } of this.#sliceFolders()) {
      if (slice >= first) fs.rmSync(join(this.name, name), { recursive: true, force: true });
    }
  }

  /** Deletes the files of a store that was never finished, and releases it. The folder stays. */
  erase(): void {
    this.removeSlicesFrom(0);
    for (const name of [SCRATCH_FOLDER, MANIFEST_FILE, LOCK_FILE])
      fs.rmSync(join(this.name, name), { recursive: true, force: true });
    this.release();
  }

  release(): void {
    this.#lock?.release();
  }
}
