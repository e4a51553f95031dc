import { StringDecoder } from 'node:string_decoder';
import { yieldToEventLoop } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { Parser } from 'saxen';

/** The maximum length of a text, which bounds memory. It is far above a cell's 32,767 characters, even if escaped. */
const LONGEST_TOKEN = 2 ** 22;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export type Attributes = Record<string, string | undefined>;

/** Receives XML events. Element and attribute names have their namespace prefixes removed. */
export interface XmlListener {
  open?(name: string, attributes: () => Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Decodes XML entities. saxen's own decoder truncates code points above U+FFFF. */
const decode = (text: string): string =>
  text.includes('&')
    ? text.replace(/&(?:#x([\da-f]{1,5}|10[\da-f]{4})|#(\d{1,6})|(\w+));/gi, (whole, hex, decimal, name) =>
        name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(hex ? Number.parseInt(hex, 16) : Number(decimal)),
      )
    : text;

function plainAttributes(written: Record<string, string>): Attributes {
  const attributes: Attributes = {};
  for (const name in written) attributes[localName(name)] = decode(written[name]);
  return attributes;
}

/** Parses an XML stream and calls the listener. Yields after each chunk, so that the caller can consume the results. */
export async function* parseXml(
  place: string,
  chunks: AsyncIterable<Buffer>,
  listener: XmlListener,
): AsyncGenerator<void> {
  let sinceTag = 0;
  const parser = new Parser()
    .on('openTag', (name, attributes) => {
      sinceTag = 0;
      listener.open?.(localName(name), () => plainAttributes(attributes()));
    })
    .on('closeTag', (name) => listener.close?.(localName(name)))
    .on('text', (text) => listener.text?.(decode(text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text)))
    .on('cdata', (text) => listener.text?.(text))
    .on('error', (error) => {
      throw invalid(`Cannot read ${place}: its XML is damaged (${error.message}).`);
    });
  let decoder: StringDecoder | undefined;
  for await (const chunk of chunks) {
    const isFirst = !decoder;
    decoder ??= new StringDecoder(chunk[0] === 0xff ? 'utf16le' : 'utf8');
    sinceTag += chunk.length;
    if (sinceTag > LONGEST_TOKEN) throw invalid(`Cannot read ${place}: it has a text far longer than a cell can be.`);
    const text = decoder.write(chunk);
    parser.write(isFirst ? text.replace(/^\ufeff/, '') : text);
    yield;
    await yieldToEventLoop();
  }
  parser.end();
  yield;
}

/** Collects the text of a string, which may be split into formatted runs. Phonetic readings are left out. */
export class RichText {
  #text = '';
  #isInText = false;
  #isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.#isPhonetic = true;
    this.#isInText = (name === 't' || name === 'v') && !this.#isPhonetic;
  }

  text(text: string): void {
    if (this.#isInText) this.#text += text;
    if (this.#text.length > LONGEST_TOKEN) throw invalid('The workbook has a text far longer than a cell can be.');
  }

  close(name: string): void {
    if (name === 'rPh') this.#isPhonetic = false;
    this.#isInText = false;
  }

  /**
   * Returns the collected text and resets it. Decodes escapes like _x000D_, used for characters that XML cannot hold.
   */
  take(): string {
    const text = this.#text;
    this.#text = '';
    return text.includes('_x')
      ? text.replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
      : text;
  }
}
