import { posix } from 'node:path';
import { invalid } from '@slicedb/encoding';
import type { Job } from '../input/job.ts';
import { limited } from '../input/unpack.ts';
import type { Zip } from '../input/zip.ts';
import { type TimeKind, timeKindOf } from './dates.ts';
import { type Attributes, parseXml, RichText, type XmlListener } from './xml.ts';

export interface Sheet {
  name: string;
  part: string;
  isHidden: boolean;
}

interface Relation {
  id: string | undefined;
  /** The last segment of the relationship's type URL, such as "worksheet". */
  kind: string;
  part: string;
}

/** The shared string table, which cells refer to by index. It is kept as UTF-8, outside the JavaScript heap. */
class SharedStrings {
  #bytes = Buffer.allocUnsafe(2 ** 16);
  readonly #ends = [0];

  add(text: string): void {
    const start = this.#ends[this.#ends.length - 1];
    const room = start + text.length * 3;
    if (room > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], room * 2);
    this.#ends.push(start + this.#bytes.write(text, start));
  }

  at(index: number): string | undefined {
    const end = this.#ends[index + 1];
    return end === undefined ? undefined : this.#bytes.toString('utf8', this.#ends[index], end);
  }
}

/** The metadata of an .xlsx workbook: its sheets, shared strings and date styles. `sheetRows` reads the cells. */
export class Workbook {
  readonly name: string;
  readonly sheets: Sheet[] = [];
  readonly strings = new SharedStrings();
  /** For each cell style, the kind of time that its numbers represent, or undefined for ordinary numbers. */
  readonly timeKinds: (TimeKind | undefined)[] = [];
  isFrom1904 = false;
  /** Whether the workbook asks to be recalculated on load, so that its stored formula results may be placeholders. */
  isUncalculated = false;
  readonly #read: (part: string) => AsyncIterable<Buffer>;

  static async open(zip: Zip, name: string, limit: number, job: Job): Promise<Workbook> {
    const book = new Workbook(name, (part) => limited(zip.read(part), name, limit, job));
    const top = zip.has('_rels/.rels') ? await book.#relationsOf('') : [];
    const main = top.find(({ kind }) => kind === 'officeDocument')?.part ?? 'xl/workbook.xml';
    if (/^(word|ppt)\//.test(main)) throw invalid(`${name} is an Office document, but no workbook.`);
    const relations = await book.#relationsOf(main);
    await book.#readSheets(main, relations);
    for (const { kind, part } of relations.filter((relation) => zip.has(relation.part))) {
      if (kind === 'styles') await book.#readStyles(part);
      if (kind === 'sharedStrings') await book.#readStrings(part);
    }
    return book;
  }

  private constructor(name: string, read: (part: string) => AsyncIterable<Buffer>) {
    this.name = name;
    this.#read = read;
  }

  parse(part: string, listener: XmlListener): AsyncGenerator<void> {
    return parseXml(`${part} in ${this.name}`, this.#read(part), listener);
  }

  async #parseAll(part: string, listener: XmlListener): Promise<void> {
    for await (const _ of this.parse(part, listener));
  }

  async #relationsOf(owner: string): Promise<Relation[]> {
    const folder = posix.dirname(owner);
    const relations: Relation[] = [];
    const add = ({ Id: id, Type = '', Target = '' }: Attributes) =>
      relations.push({
        id,
        kind: posix.basename(Type),
        part: posix.resolve('/', folder, Target.replaceAll('\\', '/')).slice(1),
      });
    await this.#parseAll(posix.join(folder, '_rels', `${posix.basename(owner)}.rels`), {
      open: (name, attributes) => name === 'Relationship' && add(attributes()),
    });
    return relations;
  }

  #readSheets(main: string, relations: readonly Relation[]): Promise<void> {
    const open = (tag: string, attributes: () => Attributes): void => {
      if (tag === 'workbookPr') this.isFrom1904 ||= /^(1|true)$/.test(attributes().date1904 ?? '');
      if (tag === 'calcPr') this.isUncalculated = /^(1|true)$/.test(attributes().fullCalcOnLoad ?? '');
      if (tag !== 'sheet') return;
      const { name = '', id, state = 'visible' } = attributes();
      const part = relations.find((relation) => relation.id === id && relation.kind === 'worksheet')?.part;
      if (part) this.sheets.push({ name, part, isHidden: state !== 'visible' });
    };
    return this.#parseAll(main, { open });
  }

  /**
   * Finds the cell styles that format dates and times. It reads only inside <numFmts> and <cellXfs>, because
   * conditional formats and named styles use elements of the same names.
   */
  #readStyles(part: string): Promise<void> {
    const codes = new Map<number, string | undefined>();
    let list: string | undefined;
    const open = (tag: string, attributes: () => Attributes): void => {
      if (tag === 'numFmts' || tag === 'cellXfs') list = tag;
      const id = () => Number(attributes().numFmtId ?? 0);
      if (list === 'numFmts' && tag === 'numFmt') codes.set(id(), attributes().formatCode);
      if (list === 'cellXfs' && tag === 'xf') this.timeKinds.push(timeKindOf(id(), codes.get(id())));
    };
    const close = (tag: string): void => {
      if (tag === list) list = undefined;
    };
    return this.#parseAll(part, { open, close });
  }

  #readStrings(part: string): Promise<void> {
    const string = new RichText();
    return this.#parseAll(part, {
      open: (tag) => string.open(tag),
      text: (text) => string.text(text),
      close: (tag) => (tag === 'si' ? this.strings.add(string.take()) : string.close(tag)),
    });
  }
}
