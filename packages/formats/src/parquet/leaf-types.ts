// Maps Parquet's physical and logical types to column types, and converts their values.

import { isUtf8 } from 'node:buffer';
import type { ColumnType } from '@slicedb/core';
import { asBuffer, invalid, messageOf } from '@slicedb/encoding';
import type { SchemaElement } from 'hyparquet';
import { DEFAULT_PARSERS, parseFloat16 } from 'hyparquet/src/convert.js';
import { parseExactJson } from '../columns/exact-json.ts';
import { readNumber } from '../columns/numbers.ts';
import { quoted } from '../wording.ts';

/** The number of decimal digits that a double can always hold. */
const EXACT_DIGITS = 15;
const DAY = 86_400_000;
const JULIAN_1970 = 2_440_588n;
const DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 } as const;

/** How to read the values of one leaf column. */
export interface LeafType {
  type: ColumnType;
  /** Converts a raw value from the file. Throws a DbError if the value cannot be stored. */
  read(raw: unknown): unknown;
  /** Whether `read` only decodes UTF-8, so that the bytes can be used directly. */
  isText?: boolean;
  /** The type to use instead if any value would lose digits in this one, such as bigint instead of number. */
  wide?: LeafType & { isNeeded(raw: unknown): boolean };
}

function bytesOf(raw: unknown): Buffer {
  if (ArrayBuffer.isView(raw)) return asBuffer(new Uint8Array(raw.buffer, raw.byteOffset, raw.byteLength));
  throw new Error('a value is not of the type that the schema says');
}

/** Converts a raw integer to a bigint. A byte string is read as a big-endian two's-complement number. */
function integerOf(raw: unknown): bigint {
  if (typeof raw === 'bigint' || typeof raw === 'number') return BigInt(raw);
  const bytes = bytesOf(raw);
  return BigInt.asIntN(bytes.length * 8, BigInt(`0x0${bytes.toString('hex')}`));
}

function readText(raw: unknown): string {
  const bytes = bytesOf(raw);
  if (!isUtf8(bytes)) throw invalid(`has ${quoted(bytes.toString())}, which is not UTF-8`);
  return bytes.toString();
}

function readJson(raw: unknown): unknown {
  const text = readText(raw);
  try {
    return parseExactJson(text);
  } catch (error) {
    throw invalid(`has ${quoted(text)}, which cannot be read as JSON: ${messageOf(error)}`);
  }
}

function dateOf(milliseconds: number): Date {
  const date = new Date(milliseconds);
  if (Number.isNaN(date.getTime())) throw invalid('has a time that is infinite, or too far off for a date');
  return date;
}

function longs(wholeOf: (raw: unknown) => bigint): LeafType {
  const read = (raw: unknown) => Number(wholeOf(raw));
  return {
    type: 'number',
    read,
    wide: { type: 'bigint', read: wholeOf, isNeeded: (raw) => !Number.isSafeInteger(read(raw)) },
  };
}

function decimals(precision: number, scale: number): LeafType {
  const text = (raw: unknown): string => {
    const whole = integerOf(raw);
    const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, '0');
    return (whole < 0n ? '-' : '') + (scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits);
  };
  const divisor = Number(`1e${scale}`);
  if (precision <= EXACT_DIGITS) return { type: 'number', read: (raw) => Number(integerOf(raw)) / divisor };
  const isNeeded = (raw: unknown) => {
    const spelled = text(raw);
    return spelled.length > EXACT_DIGITS && !readNumber(spelled, { mark: '.', grouped: false, lenient: false });
  };
  return { type: 'number', read: (raw) => Number(text(raw)), wide: { type: 'text', read: text, isNeeded } };
}

/** Returns the type for timestamps. `ticksOf` returns the time since 1970 in units of 10^-digits seconds. */
function timestamps(digits: number, ticksOf: (raw: unknown) => bigint): Required<Pick<LeafType, 'wide'>> & LeafType {
  const perMillisecond = 10n ** BigInt(digits - 3);
  const rest = (ticks: bigint) => ((ticks % perMillisecond) + perMillisecond) % perMillisecond;
  const read = (raw: unknown): Date => {
    const ticks = ticksOf(raw);
    return dateOf(Number((ticks - rest(ticks)) / perMillisecond));
  };
  const text = (raw: unknown): string => {
    const finer = digits > 3 ? String(rest(ticksOf(raw))).padStart(digits - 3, '0') : '';
    return read(raw).toISOString().replace('Z', `${finer}Z`);
  };
  return { type: 'date', read, wide: { type: 'text', read: text, isNeeded: (raw) => rest(ticksOf(raw)) !== 0n } };
}

function times(digits: number): LeafType {
  const { wide } = timestamps(digits, integerOf);
  const read = (raw: unknown) =>
    String(wide.read(raw))
      .replace(/^1970-01-02T00/, 'T24')
      .replace(/^.*T|\.?0*Z$/g, '');
  return { type: 'text', read };
}

/**
 * Converts an INT96 timestamp to nanoseconds since 1970. Its low 64 bits are the nanoseconds into the day, and its high
 * 32 bits are the Julian day.
 */
function int96Ticks(raw: unknown): bigint {
  const whole = integerOf(raw);
  return ((whole >> 64n) - JULIAN_1970) * BigInt(DAY) * 1_000_000n + BigInt.asUintN(64, whole);
}

function readInterval(raw: unknown): object {
  const [months, days, milliseconds] = [0, 4, 8].map((at) => bytesOf(raw).readUInt32LE(at));
  return { months, days, milliseconds };
}

function annotatedType({
  converted_type: old,
  logical_type: logical,
  precision = 0,
  scale = 0,
}: SchemaElement): LeafType | undefined {
  if (logical?.type === 'DECIMAL') return decimals(logical.precision, logical.scale);
  if (logical?.type === 'TIMESTAMP') return timestamps(DIGITS[logical.unit], integerOf);
  if (logical?.type === 'TIME') return times(DIGITS[logical.unit]);
  const name = logical?.type === 'INTEGER' && !logical.isSigned ? `UINT_${logical.bitWidth}` : (old ?? logical?.type);
  const digits = name?.endsWith('_MILLIS') ? DIGITS.MILLIS : DIGITS.MICROS;
  if (name?.startsWith('TIMESTAMP_')) return timestamps(digits, integerOf);
  if (name?.startsWith('TIME_')) return times(digits);
  return name === 'DECIMAL' ? decimals(precision, scale) : NAMED_TYPES[name ?? ''];
}

const TEXT: LeafType = { type: 'text', read: readText, isText: true };
const GEOJSON: LeafType = { type: 'json', read: (raw) => DEFAULT_PARSERS.geometryFromBytes(bytesOf(raw)) };
const NAMED_TYPES: Record<string, LeafType | undefined> = {
  UTF8: TEXT,
  STRING: TEXT,
  ENUM: TEXT,
  JSON: { type: 'json', read: readJson },
  UUID: { type: 'text', read: (raw) => DEFAULT_PARSERS.uuidFromBytes(bytesOf(raw)) },
  DATE: { type: 'date', read: (raw) => dateOf(Number(raw) * DAY) },
  UINT_32: { type: 'number', read: (raw) => Number(raw) >>> 0 },
  UINT_64: longs((raw) => BigInt.asUintN(64, integerOf(raw))),
  FLOAT16: { type: 'number', read: (raw) => parseFloat16(bytesOf(raw)) },
  INTERVAL: { type: 'json', read: readInterval },
  GEOMETRY: GEOJSON,
  GEOGRAPHY: GEOJSON,
};

export function leafTypeOf(element: SchemaElement): LeafType {
  const annotated = annotatedType(element);
  if (annotated) return annotated;
  if (element.type === 'INT64') return longs(integerOf);
  if (element.type === 'INT96') return timestamps(DIGITS.NANOS, int96Ticks);
  if (element.type?.endsWith('BYTE_ARRAY')) return { type: 'json', read: (raw) => Buffer.from(bytesOf(raw)) };
  return { type: element.type === 'BOOLEAN' ? 'boolean' : 'number', read: (raw) => raw };
}
