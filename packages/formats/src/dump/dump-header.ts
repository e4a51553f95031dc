import type { AccessMethod, DatabaseInfo } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { quoted } from '../wording.ts';
import { fromPrintable } from './dump-bytes.ts';

export interface DumpHeader {
  /** The options of the database that the dump describes. */
  options: Pick<DatabaseInfo, 'type' | 'duplicates' | 'recordLength' | 'pad'>;
  isPrintable: boolean;
  /** Whether the dump includes keys. A dump of a recno or queue database may omit them; records then count from 1. */
  hasKeys: boolean;
}

export interface ParsedHeader extends DumpHeader {
  /** The database's name, in a dump of several databases. */
  name: string | undefined;
  /** The header's Berkeley DB settings that slicedb ignores, as `name=value`. */
  leftOut: string[];
}

const METHODS: readonly AccessMethod[] = ['btree', 'hash', 'recno', 'queue'];
/**
 * Matches the header lines that are not reported in `leftOut`: the settings that slicedb reads, the element count that
 * db_load would recompute, and the usual page size.
 */
const UNDERSTOOD =
  /^(VERSION|format|type|(sub)?database|duplicates|dupsort|keys|re_len|re_pad|h_nelem)=|^db_pagesize=4096$/;

/** Whether databases of this type have record numbers as their keys. */
export const isNumbered = (type: AccessMethod): boolean => type === 'recno' || type === 'queue';

/** Parses a dump's header from Latin-1 lines of the form `name=value`. `place` names the input in error messages. */
export function parseHeader(lines: readonly string[], place: string): ParsedHeader {
  const fields = new Map(lines.map((line) => [line.slice(0, line.indexOf('=')), line.slice(line.indexOf('=') + 1)]));
  const refuse = (field: string, expected: string) =>
    invalid(`${place}: the header's ${field} is ${quoted(fields.get(field) ?? '')}, not ${expected}.`);
  if (!/^[23]$/.test(fields.get('VERSION') ?? '')) throw refuse('VERSION', '2 or 3');
  const format = fields.get('format') ?? 'bytevalue';
  if (format !== 'bytevalue' && format !== 'print') throw refuse('format', 'bytevalue or print');
  const type = METHODS.find((method) => method === fields.get('type'));
  if (!type) throw refuse('type', 'btree, hash, recno or queue');

  const options: DumpHeader['options'] = { type };
  if (fields.get('duplicates') === '1') options.duplicates = 'unsorted';
  if (fields.get('dupsort') === '1') options.duplicates = 'sorted';
  const length = fields.get('re_len') ?? '0';
  if (!/^\d+$/.test(length)) throw refuse('re_len', 'a whole number');
  if (Number(length) > 0) options.recordLength = Number(length);
  const pad = fields.get('re_pad');
  if (pad !== undefined && !/^(.|0x[\da-f]{1,8})$/is.test(pad)) throw refuse('re_pad', 'a byte');
  if (pad && options.recordLength) options.pad = pad.length === 1 ? pad.charCodeAt(0) : Number(pad) & 0xff;

  const name = fields.get('database') ?? fields.get('subdatabase');
  return {
    options,
    isPrintable: format === 'print',
    hasKeys: !isNumbered(type) || fields.get('keys') === '1',
    name: name && (fromPrintable(Buffer.from(name, 'latin1'))?.toString() ?? name),
    leftOut: lines.filter((line) => !UNDERSTOOD.test(line)),
  };
}

export function formatHeader({ options, isPrintable, hasKeys }: DumpHeader): Buffer {
  const { type, duplicates, recordLength, pad } = options;
  const lines = [
    'VERSION=3',
    `format=${isPrintable ? 'print' : 'bytevalue'}`,
    `type=${type}`,
    duplicates && 'duplicates=1',
    duplicates === 'sorted' && 'dupsort=1',
    recordLength && `re_len=${recordLength}`,
    pad !== undefined && pad !== 0x20 && `re_pad=${spellPad(pad)}`,
    hasKeys && isNumbered(type) && 'keys=1',
    'HEADER=END\n',
  ];
  return Buffer.from(lines.filter(Boolean).join('\n'), 'latin1');
}

/**
 * Formats `re_pad`. db_dump writes it as hex, such as 0x2e, but db_load uses the first character of the value. So this
 * writes the character itself, except for NUL and line breaks.
 */
const spellPad = (pad: number): string =>
  [0x00, 0x0a, 0x0d].includes(pad) ? `0x${pad.toString(16).padStart(2, '0')}` : String.fromCharCode(pad);
