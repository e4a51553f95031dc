import { hasCode } from '@slicedb/encoding';
import { type DiskFile, LIST_FILE } from '@slicedb/storage';
import { type Site, sliceFolder } from '../host/host.ts';
import { decodeNote, isClosedNote, NOTE_BYTES, NOTE_FILE, type Note, stampOf } from './note.ts';

/** A note that is still not whole after so many reads is what a power cut has left. */
const READS_OF_A_TORN_NOTE = 64;
/** The start of a list has its epoch, which every writer raises. */
const LIST_HEAD = 256;

/** What a look at the store has found. It is the same object for as long as nothing changes. */
export interface Sighting {
  stamp: string;
  /** Unless nobody is writing. */
  note: Note | undefined;
}

export class NoteReader {
  readonly #site: Site;
  readonly #buffer = Buffer.alloc(NOTE_BYTES);
  /** Kept only while it has a note, as the next writer may make another file. */
  #file: DiskFile | undefined;
  #last: Sighting = { stamp: '', note: undefined };
  #ignoredStamp: string | undefined;

  constructor(site: Site) {
    this.#site = site;
  }

  /** After a power cut, a note may be behind the logs or ahead of them. Any later one has been written since. */
  async ignoreIfDead(): Promise<void> {
    const owner = this.look().note?.owner;
    if (owner === undefined || (await this.#site.isAlive(owner))) return;
    const { stamp, note } = this.look();
    if (note?.owner === owner) this.#ignoredStamp = stamp;
    this.#last = { stamp: '', note: undefined };
  }

  look(): Sighting {
    for (let read = 0; read < READS_OF_A_TORN_NOTE; read++) {
      this.#file ??= this.#openIfThere(`${this.#site.name}/${NOTE_FILE}`);
      const bytes = this.#buffer.subarray(0, this.#file?.read(this.#buffer, 0) ?? 0);
      if (isClosedNote(bytes)) break;
      const stamp = stampOf(bytes);
      if (stamp === this.#last.stamp) return this.#last;
      if (stamp === this.#ignoredStamp) break;
      const note = decodeNote(bytes);
      if (!note) continue;
      this.#last = { stamp, note };
      return this.#last;
    }
    this.close();
    // A writer may have come and gone since the last look.
    const stamp = this.#headOfFirstList();
    if (stamp !== this.#last.stamp) this.#last = { stamp, note: undefined };
    return this.#last;
  }

  #openIfThere(path: string): DiskFile | undefined {
    const { disk } = this.#site;
    try {
      return disk.sizeOf(path) === undefined ? undefined : disk.open(path, 'read');
    } catch (error) {
      if (hasCode(error, 'DB_VERIFY_BAD')) return undefined;
      throw error;
    }
  }

  #headOfFirstList(): string {
    const file = this.#openIfThere(`${sliceFolder(this.#site, 0)}/${LIST_FILE}`);
    try {
      return `list ${this.#buffer.toString('latin1', 0, file?.read(this.#buffer.subarray(0, LIST_HEAD), 0) ?? 0)}`;
    } finally {
      file?.close();
    }
  }

  /** The next look opens the file again. */
  close(): void {
    this.#file?.close();
    this.#file = undefined;
  }
}
