import { performance } from 'node:perf_hooks';
import { sleep } from '@slicedb/core';
import { hasCode } from '@slicedb/encoding';
import type { DiskFile } from '@slicedb/storage';
import type { Checkpoint } from '@slicedb/worker';
import type { Host } from '../host/host.ts';
import { CLOSED_NOTE, encodeNote, NOTE_BYTES, NOTE_FILE, type Note, QUIET_LEASES, REOPEN_MS } from './note.ts';

export type Counted = 'manifests' | 'checkpoints' | 'lists';

/** Writes the note, by which other openings follow this one. */
export class Herald {
  readonly #host: Host;
  readonly #path: string;
  readonly #lease: number;
  #open: { file: DiskFile; note: Note; buffer: Buffer } | undefined;
  #counter = 0;
  #silentUntil = 0;

  constructor(host: Host, lease: number) {
    this.#host = host;
    this.#path = `${host.name}/${NOTE_FILE}`;
    this.#lease = lease;
  }

  /** Comes before the opening changes anything that a reader may be reading. It takes all the room that it will need. */
  async begin({ epoch, round, shares }: Checkpoint): Promise<void> {
    if (this.#open) return;
    const { id: owner, disk, isShared } = this.#host;
    const counts = { manifests: 0, checkpoints: 0, lists: 0 };
    const note = { owner, epoch, round, shares, recovered: round, ...counts, lease: isShared ? this.#lease : 0 };
    const buffer = Buffer.alloc(NOTE_BYTES);
    const file = await this.#create();
    try {
      encodeNote(note, 0, buffer);
      file.write([buffer], 0);
    } catch (error) {
      try {
        // The part that was written may be a whole note, and a reader that has the file open would stay with it.
        file.truncate(0);
        disk.remove(this.#path);
      } finally {
        file.close();
      }
      throw error;
    }
    this.#open = { file, note, buffer };
    this.#silentUntil = performance.now() + this.#lease * QUIET_LEASES;
  }

  async #create(): Promise<DiskFile> {
    const { disk } = this.#host;
    try {
      return disk.open(this.#path, 'create');
    } catch (error) {
      if (!hasCode(error, 'EACCES')) throw error;
      // Another user has left it. Followers may have that file open for a while yet.
      disk.remove(this.#path);
      await sleep(2 * REOPEN_MS);
      return disk.open(this.#path, 'create');
    }
  }

  #write(): void {
    const open = this.#open;
    open?.file.write([encodeNote(open.note, ++this.#counter, open.buffer)], 0);
  }

  /** When it returns, every read that begins shows the round. */
  published(round: number, shares: number[]): void {
    const note = this.#open?.note;
    if (!note) return;
    note.round = round;
    note.shares = shares;
    this.#write();
    const leasesEnd = Math.max(performance.now() + note.lease, this.#silentUntil);
    while (performance.now() < leasesEnd);
  }

  count(what: Counted): void {
    if (this.#open) this.#open.note[what]++;
    this.#write();
  }

  /** A store that has failed leaves its note, as a killed one does. */
  end(isClean: boolean): void {
    const file = this.#open?.file;
    this.#open = undefined;
    try {
      if (!file || !isClean) return;
      // A reader that has the file open would not notice that it is gone.
      file.write([CLOSED_NOTE], 0);
      this.#host.disk.remove(this.#path);
    } catch {
      // The note that stays is true, until the next writer replaces it.
    } finally {
      file?.close();
    }
  }
}
