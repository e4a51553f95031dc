// Parses the text of a cell as a value of its column's type.

import type { ColumnType } from '@slicedb/core';
import { quoted, shellQuoted, typesFlag } from '../wording.ts';
import { parseExactJson } from './exact-json.ts';
import { type DecimalMark, readNumber } from './numbers.ts';

/**
 * Where a column's type comes from: the file's data, `--types`, an earlier load, or the key of a foreign key's parent.
 * Only an inferred type may still change.
 */
export type Origin = 'inferred' | 'declared' | 'stored' | 'parent';

export interface Column {
  name: string;
  /** Undefined while only empty cells have been seen. */
  type?: ColumnType;
  origin: Origin;
  mark?: DecimalMark;
  /** Whether numbers may have thousands separators. */
  grouped?: boolean;
}

const ISO_DATE =
  /^(?<day>\d{4}-\d\d-\d\d)(?:[T ](?<time>\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?)(?:(?<=\.\d{3})0+)?(?<zone>Z|[+-]\d\d(?::?\d\d)?)?)?$/;

/** The longest cell that an error message suggests as a value for `--null`. */
const LONGEST_NULL = 40;

const EXPECTED: Record<ColumnType, string> = {
  text: 'text',
  number: 'a number',
  boolean: 'true or false',
  bigint: 'a whole number',
  date: 'an ISO 8601 date, such as 2024-01-31 or 2024-01-31T09:30:00.000Z',
  json: 'JSON',
};

/** Returns the value of `text` in the column's type, or undefined if it does not fit. */
export function readCell(text: string, column: Column): unknown {
  const lenient = column.origin === 'declared';
  switch (column.type) {
    case 'text':
      return text;
    case 'number':
      return readNumber(text, { mark: column.mark, grouped: column.grouped ?? false, lenient })?.value;
    case 'boolean':
      return readBoolean(text, lenient);
    case 'bigint':
      return (lenient ? /^[+-]?\d+$/ : /^(0|-?[1-9]\d*)$/).test(text) ? BigInt(text) : undefined;
    case 'date':
      return readDate(text);
    case 'json':
      return readJson(text, lenient ? undefined : text);
    default:
      return undefined;
  }
}

export function readBoolean(text: string, lenient: boolean): boolean | undefined {
  if ((lenient ? /^(true|t|yes|y|1)$/i : /^true$/i).test(text)) return true;
  if ((lenient ? /^(false|f|no|n|0)$/i : /^false$/i).test(text)) return false;
  return undefined;
}

/** Parses an ISO 8601 date. A time without a zone is read as UTC, so that a file loads the same on any machine. */
function readDate(text: string): Date | undefined {
  const parts = ISO_DATE.exec(text)?.groups;
  if (!parts) return undefined;
  const { day, time = '00:00', zone = 'Z' } = parts;
  const offset = zone === 'Z' ? zone : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  const date = new Date(`${day}T${time}${offset}`);
  // Check the day, because Date would turn 30 February into a day in March.
  return !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day) ? date : undefined;
}

function readJson(text: string, otherwise: string | undefined): unknown {
  try {
    return parseExactJson(text);
  } catch {
    return otherwise;
  }
}

/** Returns an error message that says why `text` does not fit the column's type, and how to fix that. */
export function wrongTypeMessage(text: string, column: Column): string {
  const { name, type = 'text', origin } = column;
  const reason = {
    inferred: 'as the other rows have',
    declared: 'as --types asks',
    stored: 'as earlier loads stored',
    parent: "as its parent's key is",
  }[origin];
  return `column ${quoted(name)} has ${quoted(text)}, which is not ${EXPECTED[type]}, ${reason}. ${remedy(text, column)}`;
}

function remedy(text: string, column: Column): string {
  const { name, type = 'text', origin } = column;
  const lenient = readCell(text, { ...column, origin: 'declared' });
  if (lenient !== undefined) {
    const converts = `${typesFlag(name, type)} converts it`;
    if (typeof lenient === 'boolean' || !/^[+-]?0\d/.test(text)) return `${converts}.`;
    const whose = origin === 'parent' ? 'the parent' : 'all the files';
    const keeps = origin === 'parent' ? 'with a key of text' : `with ${typesFlag(name, 'text')}`;
    return `${converts} to ${lenient}, and its leading zeros would go. To keep them, make the column text: load ${whose} into a new database, ${keeps}.`;
  }
  if (type === 'number' && /^[+-]?\d+$/.test(text)) return 'A number would lose digits; a bigint or text keeps them.';
  if (type === 'number' && /^[+-]?\d[\d.,]*$/.test(text)) return 'Correct it, or give the decimal mark with --decimal.';
  const flag = text.length > LONGEST_NULL || /[\r\n]/.test(text) ? '--null' : `--null ${shellQuoted(text)}`;
  return `Correct it, or if it means "no value" give ${flag}.`;
}
