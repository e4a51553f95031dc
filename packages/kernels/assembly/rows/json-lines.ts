// Scans one line of JSON Lines. The line must be a flat object whose fields are exactly the columns, in order. Each
// column's heading is its field name, including the quotes.
import { copy, sharedLength } from '../bytes';
import { Cell, ColumnType, FALS, Kind, TRUE } from './cell';
import { byteAt, CR, FIRST_PLAIN_BYTE, GIVE_UP, LF, Scanner, SPACE } from './scanner';

const TAB: u32 = 0x09;
const QUOTE: u32 = 0x22;
const COMMA: u32 = 0x2c;
const COLON: u32 = 0x3a;
const BACKSLASH: u32 = 0x5c;
const OPENING_BRACE: u32 = 0x7b;
const CLOSING_BRACE: u32 = 0x7d;
/** The letters "null" as a little-endian word. */
const NULL: u32 = 0x6c6c756e;
const NO_CHARACTER: u32 = u32.MAX_VALUE;

// @inline
function skipSpaces(from: usize): usize {
  let at = from;
  while (byteAt(at) === SPACE || byteAt(at) === TAB) at++;
  return at;
}

/** Returns the address of the first quote, backslash or control character at or after `from`. */
// @inline
function seekInString(from: usize): usize {
  let at = from;
  let hits = 0;
  do {
    const bytes = v128.load(at);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(i8(QUOTE))), i8x16.eq(bytes, i8x16.splat(i8(BACKSLASH))));
    hits = i8x16.bitmask(v128.or(marks, i8x16.lt_u(bytes, i8x16.splat(i8(SPACE)))));
    at += 16;
  } while (hits === 0);
  return at - 16 + ctz(hits);
}

/** Returns the UTF-16 code unit of the `\uXXXX` escape at `at`, or `NO_CHARACTER` if there is no such escape. */
function codeUnitAt(at: usize): u32 {
  if (byteAt(at) !== BACKSLASH || byteAt(at + 1) !== 0x75) return NO_CHARACTER;
  let unit: u32 = 0;
  for (let place = at + 2; place < at + 6; place++) {
    const digit = byteAt(place) - 0x30;
    const letter = (byteAt(place) | 0x20) - 0x61;
    if (digit > 9 && letter > 5) return NO_CHARACTER;
    unit = unit * 16 + (digit <= 9 ? digit : letter + 10);
  }
  return unit;
}

/** Returns the character that a backslash followed by `letter` stands for, or `NO_CHARACTER`. */
function escapedBy(letter: u32): u32 {
  if (letter === QUOTE || letter === BACKSLASH || letter === 0x2f) return letter;
  if (letter === 0x6e) return LF;
  if (letter === 0x72) return CR;
  if (letter === 0x74) return TAB;
  return letter === 0x62 ? 0x08 : letter === 0x66 ? 0x0c : NO_CHARACTER;
}

function writeUtf8(at: usize, code: u32): usize {
  const continuations = u32(code >= 0x80) + u32(code >= 0x800) + u32(code >= 0x10000);
  store<u8>(at, continuations === 0 ? code : (0xff80 >> continuations) | (code >> (6 * continuations)));
  for (let i: u32 = 1; i <= continuations; i++) store<u8>(at + i, 0x80 | ((code >> (6 * (continuations - i))) & 0x3f));
  return at + continuations + 1;
}

/**
 * Appends the character of the escape at `at` to `cell.unescaped`. Returns the address after the escape, or `GIVE_UP`.
 */
function readEscape(cell: Cell, at: usize): usize {
  let code = escapedBy(byteAt(at + 1));
  let end = at + 2;
  if (code === NO_CHARACTER) {
    code = codeUnitAt(at);
    end = at + 6;
  }
  if (code - 0xd800 < 0x800) {
    const low = codeUnitAt(end) - 0xdc00;
    if (code >= 0xdc00 || low >= 0x400) return GIVE_UP;
    code = 0x10000 + ((code - 0xd800) << 10) + low;
    end += 6;
  }
  if (code === NO_CHARACTER || code < FIRST_PLAIN_BYTE) return GIVE_UP;
  cell.unescaped.endAt(writeUtf8(cell.unescaped.reserve(4), code));
  return end;
}

function scanEscapedString(cell: Cell, start: usize): usize {
  const text = cell.unescaped;
  text.length = 0;
  for (let from = start; from !== GIVE_UP; ) {
    const at = seekInString(from);
    const length = u32(at - from);
    copy(text.reserve(length), from, length);
    text.length += length;
    cell.start = text.start;
    cell.length = text.length;
    if (byteAt(at) !== BACKSLASH) return byteAt(at) === QUOTE ? at + 1 : GIVE_UP;
    from = readEscape(cell, at);
  }
  return GIVE_UP;
}

// @inline
function scanString(scanner: Scanner, cell: Cell, start: usize): usize {
  const at = seekInString(start);
  cell.start = start;
  cell.length = u32(at - start);
  const end = byteAt(at) === QUOTE ? at + 1 : scanEscapedString(cell, start);
  if (end === GIVE_UP) return GIVE_UP;
  cell.kind = scanner.meansNull(cell) ? Kind.Null : Kind.Text;
  if (cell.kind === Kind.Null || cell.takes(ColumnType.Text)) return end;
  return cell.type === ColumnType.Other && cell.readOdd() ? end : GIVE_UP;
}

/** Scans an unquoted value: null, a boolean or a number. Returns the address after it, or `GIVE_UP`. */
// @inline
function scanLiteral(cell: Cell, start: usize): usize {
  let end = start;
  while (byteAt(end) > SPACE && byteAt(end) !== COMMA && byteAt(end) !== CLOSING_BRACE) end++;
  const word = load<u32>(start);
  cell.start = start;
  cell.length = u32(end - start);
  if (cell.length === 4 && (word === NULL || word === TRUE)) cell.kind = word === NULL ? Kind.Null : Kind.True;
  else if (cell.length === 5 && word === FALS && byteAt(start + 4) === 0x65) cell.kind = Kind.False;
  else return end > start && cell.takes(ColumnType.Number) && (cell.readNumber() || cell.readOdd()) ? end : GIVE_UP;
  return cell.kind === Kind.Null || cell.takes(ColumnType.Boolean) ? end : GIVE_UP;
}

export function scanJsonLine(scanner: Scanner, row: usize): usize {
  let at = skipSpaces(row);
  let room: u32 = 0;
  for (let place = scanner.cells.start; place < scanner.cells.end; place += 4) {
    const cell = load<Cell>(place);
    const name = cell.heading;
    if (byteAt(at) !== (place === scanner.cells.start ? OPENING_BRACE : COMMA)) return GIVE_UP;
    at = skipSpaces(at + 1);
    if (at + name.length > scanner.text.end || sharedLength(at, name.start, name.length) < name.length) return GIVE_UP;
    at = skipSpaces(at + name.length);
    if (byteAt(at) !== COLON) return GIVE_UP;
    at = skipSpaces(at + 1);
    at = byteAt(at) === QUOTE ? scanString(scanner, cell, at + 1) : scanLiteral(cell, at);
    if (at === GIVE_UP) return GIVE_UP;
    at = skipSpaces(at);
    room += cell.room;
  }
  if (byteAt(at) !== CLOSING_BRACE) return GIVE_UP;
  at = skipSpaces(at + 1);
  scanner.room = room;
  return byteAt(at) === LF || byteAt(at) === CR ? scanner.afterBreak(row, at) : GIVE_UP;
}
