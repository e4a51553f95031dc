import * as zlib from 'node:zlib';
import { type DbError, invalid, messageOf } from '@slicedb/encoding';
import { type Entry, openPromise, type ZipFile } from 'yauzl';
import { counted, listed, quoted, shellWord } from '../wording.ts';
import type { TextFile } from './file-window.ts';

/** Matches the entries to ignore: folders, and the metadata that the macOS Finder adds. */
const IGNORED_ENTRY = /\/$|^__MACOSX\/|(^|\/)\.DS_Store$/;

const damaged = ({ name }: TextFile, cause: string): DbError =>
  invalid(`Cannot read ${name}: the zip archive or Excel workbook is damaged or cut short (${cause}).`);

export class Zip {
  readonly #file: TextFile;
  readonly #zip: ZipFile;
  readonly #entries = new Map<string, Entry>();
  /** The names of the archive's files. A name that occurs twice in the archive is listed twice. */
  readonly names: string[] = [];

  /** Opens the archive, runs `work`, and closes the archive even if `work` throws. */
  static async with<T>(file: TextFile, work: (zip: Zip) => T | Promise<T>): Promise<T> {
    const zip = await Zip.open(file);
    try {
      return await work(zip);
    } finally {
      zip.close();
    }
  }

  static async open(file: TextFile): Promise<Zip> {
    let zip: Zip | undefined;
    try {
      zip = new Zip(file, await openPromise(file.path, { autoClose: false }));
      for await (const entry of zip.#zip.eachEntry()) {
        if (IGNORED_ENTRY.test(entry.fileName)) continue;
        zip.#entries.set(entry.fileName.toLowerCase(), entry);
        zip.names.push(entry.fileName);
      }
      return zip;
    } catch (error) {
      zip?.close();
      throw damaged(file, messageOf(error));
    }
  }

  private constructor(file: TextFile, zip: ZipFile) {
    this.#file = file;
    this.#zip = zip;
  }

  has(name: string): boolean {
    return this.#entries.has(name.toLowerCase());
  }

  async *read(name: string): AsyncGenerator<Buffer> {
    const entry = this.#entries.get(name.toLowerCase());
    if (!entry) throw damaged(this.#file, `it lacks ${name}`);
    if (entry.isEncrypted()) throw invalid(`${this.#file.name} has a password. Unpack it first.`);
    if (![0, 8].includes(entry.compressionMethod)) {
      throw invalid(`${this.#file.name} is packed by another method than deflate. Unpack it first.`);
    }
    let checksum = 0;
    try {
      for await (const chunk of await this.#zip.openReadStreamPromise(entry)) {
        // `zlib.crc32` needs Node 20.15. Older versions skip the checksum.
        checksum = zlib.crc32?.(chunk, checksum) ?? entry.crc32;
        yield chunk;
      }
    } catch (error) {
      throw damaged(this.#file, messageOf(error));
    }
    if (checksum !== entry.crc32) throw damaged(this.#file, `the checksum of ${name} is wrong`);
  }

  close(): void {
    this.#zip.close();
  }
}

async function* contentOf(file: TextFile, name: string): AsyncGenerator<Buffer> {
  const zip = await Zip.open(file);
  try {
    yield* zip.read(name);
  } finally {
    zip.close();
  }
}

/** Returns the bytes of the only file in an archive, or 'xlsx' if the archive is a workbook. */
export const onlyFileOf = (file: TextFile): Promise<AsyncIterable<Buffer> | 'xlsx'> =>
  Zip.with(file, (zip) => {
    const { names } = zip;
    if (zip.has('xl/workbook.bin') || (zip.has('mimetype') && zip.has('content.xml'))) {
      throw invalid(
        `${file.name} is an .xlsb or OpenDocument file, which load does not read. Save it as .xlsx or CSV.`,
      );
    }
    if (zip.has('[Content_Types].xml') || zip.has('xl/workbook.xml')) return 'xlsx';
    if (names.length === 1) return contentOf(file, names[0]);
    if (names.length === 0) throw invalid(`${file.name} is a zip archive with no file in it.`);
    throw invalid(
      `${file.name} holds ${counted(names.length, 'file')}: ${listed(names.map(quoted))}. Unpack it, or pipe one in: ` +
        `unzip -p ${shellWord(file.name)} ${shellWord(names[0])} | slicedb load HOME DB -`,
    );
  });
