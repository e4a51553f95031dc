// Detects a text file's character encoding, and converts the file to UTF-8.

import { isAscii, isUtf8 } from 'node:buffer';
import { yieldToEventLoop } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { quoted } from '../wording.ts';
import { readBytes, type TextFile } from './file-window.ts';

const CHUNK = 1024 * 1024;

const BYTE_ORDER_MARKS: [mark: string, name: string][] = [
  ['efbbbf', 'UTF-8'],
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

/** Matches a multi-byte UTF-8 sequence in bytes decoded as Latin-1. Western text rarely has one by chance. */
const UTF8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/;

/** Matches signs that text in another code page has been decoded as Windows-1252. */
const NOT_WESTERN = new RegExp(
  [
    '[\ufffdÐðÞþÝýƒ†‡ˆ‰‹›˜Ÿ¤¦¨¬¯¸]', // unassigned or rare in Windows-1252, but letters in other code pages
    '[¡-ÿ]{4}', // a word in a non-Latin script
    '(?<![A-Za-zÀ-ÿ])[À-ÿ]{3}(?![A-Za-z])',
    '[£¥³¹¼½¾±¶×÷][a-zà-ÿ]{2}|[a-zà-ÿ][£¥¹¼¾±¶¿]|[a-zà-ÿ][³²½][a-zà-ÿ]', // a symbol inside a word
    '[a-z][À-ÖØ-Þ]|[a-z][‚„ŠŽŒ][a-z]|ì[a-z]|ò[a-z]{2}', // a capital or a word-final letter inside a word
    '[øæ][áí]|[áí][øæè]|[šž][a-z]*[øèùæ]|[øèùæ][a-z]*[šž]', // accents that no Western language combines
  ].join('|'),
);

/** Returns the encoding that a file's first bytes show, by a byte-order mark or by the zero bytes of UTF-16. */
export function markedEncoding(head: Buffer): { name: string; markLength: number } | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return { name: marked[1], markLength: marked[0].length / 2 };
  const sample = head.subarray(0, 512);
  const zeros = [0, 0];
  for (const [at, byte] of sample.entries()) if (byte === 0) zeros[at % 2]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) < sample.length / 4 || Math.min(even, odd) * 8 >= Math.max(even, odd)) return undefined;
  return { name: odd > even ? 'UTF-16LE' : 'UTF-16BE', markLength: 0 };
}

/**
 * Returns the position just after the last ASCII byte, where a cut cannot split a UTF-8 character. Returns the whole
 * length if no byte is ASCII.
 */
export const wholeCharacters = (bytes: Buffer): number =>
  bytes.findLastIndex((byte) => byte < 0x80) + 1 || bytes.length;

async function* chunksOf(file: TextFile, signal: AbortSignal | undefined): AsyncGenerator<Buffer> {
  for (let position = 0; position < file.end; ) {
    const bytes = readBytes(file, position, CHUNK);
    const length = bytes.length < CHUNK ? bytes.length : wholeCharacters(bytes);
    yield bytes.subarray(0, length);
    position += length;
    await yieldToEventLoop();
    signal?.throwIfAborted();
  }
}

/**
 * Checks whether all the non-ASCII bytes of a file read as Western European text in Windows-1252. If so, returns a
 * quoted word from the file to show as an example. Returns undefined otherwise, and for a file of pure ASCII.
 */
export async function westernSample(file: TextFile, signal: AbortSignal | undefined): Promise<string | undefined> {
  let word: string | undefined;
  for await (const bytes of chunksOf(file, signal)) {
    if (isAscii(bytes)) continue;
    if (isUtf8(bytes) || UTF8_CHARACTER.test(bytes.toString('latin1'))) return undefined;
    const { default: iconv } = await import('iconv-lite');
    const text = iconv.decode(bytes, 'windows-1252');
    if (NOT_WESTERN.test(text)) return undefined;
    word ??= /\w{0,20}[^\p{ASCII}][\p{L}\d]{0,20}/u.exec(text)?.[0];
  }
  return word === undefined ? undefined : quoted(word);
}

/** Yields the file's text as UTF-8, without a byte-order mark. Throws at bytes that are invalid in `encoding`. */
export async function* recode(file: TextFile, encoding: string, signal?: AbortSignal): AsyncGenerator<Buffer> {
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding) || /^(base64|hex)$/i.test(encoding)) {
    throw invalid(`--encoding: ${quoted(encoding)} is not known. Try utf-8, utf-16le, windows-1252 or shift_jis.`);
  }
  const decoder = iconv.getDecoder(encoding);
  // In UTF-16 and UTF-32, U+FFFD may be real text, so the sign of damage is a lone surrogate. In other encodings,
  // U+FFFD is what the decoder produces for an invalid byte.
  const damage = /^(utf-?(16|32)|ucs)/i.test(encoding) ? /\p{Surrogate}/u : /\ufffd/;
  let line = 1;
  let held = '';
  const checked = (text: string) => {
    const at = text.search(damage);
    line += (at < 0 ? text : text.slice(0, at)).match(/\r\n?|\n/g)?.length ?? 0;
    if (at >= 0)
      throw invalid(`${file.name}, line ${line}: this is not ${encoding}. Name the encoding with --encoding.`);
    return Buffer.from(text);
  };
  for await (const bytes of chunksOf(file, signal)) {
    const text = held + decoder.write(bytes);
    // Hold back the first half of a surrogate pair or of a CRLF until the next chunk completes it.
    held = /[\r\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield checked(text.slice(0, text.length - held.length));
  }
  yield checked(held + (decoder.end() ?? ''));
  if (/^utf-?(16|32)/i.test(encoding) && file.end % 2 === 1) {
    throw invalid(
      `${file.name}, line ${line}: it ends in the middle of a character of ${encoding}, so it is cut short.`,
    );
  }
}
