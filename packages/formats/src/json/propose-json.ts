import { type ColumnType, fieldAt, stepsOf } from '@slicedb/core';
import type { Column } from '../columns/cells.ts';
import { matchName, respell } from '../columns/names.ts';
import { describeColumns, pinnedColumns, requireColumns } from '../columns/schema.ts';
import type { TextFile } from '../input/file-window.ts';
import { type Job, type Proposal, sampleOf } from '../input/job.ts';
import { type Span, walk } from '../input/lines.ts';
import { inconclusiveSample } from '../problems.ts';
import { quoted } from '../wording.ts';
import type { JsonLayout } from './read-json-lines.ts';
import { isObject, type JsonColumn, type JsonKind, JsonLines, kindOf } from './read-json-lines.ts';

/**
 * The maximum number of fields that become typed columns. Further fields are stored unchanged, because so many names
 * are more likely data than a schema.
 */
const MAX_FIELDS = 1000;

const EXACT_COPY = 'Its dates, bigints and bytes are text; slicedb export and import keep every type.';
const UNWRAPPED = `Detected the output of slicedb scan, and took each line's "value" as the record. ${EXACT_COPY}`;
const SCANNED = `This looks like the output of slicedb scan, and each record has its "key" and "value". ${EXACT_COPY}`;

/** The kinds of value seen in a field. A long number is one that a double cannot hold exactly. */
type Kinds = Set<JsonKind | 'long number'>;

/** Proposes how to load JSON Lines. `dates` names the fields whose strings are all known to be dates. */
export async function proposeJson(
  file: TextFile,
  span: Span,
  job: Job,
  isFullScan: boolean,
  dates: readonly string[] = [],
): Promise<Proposal<JsonLayout>> {
  const { expected, settings } = job;
  const scanned = scannedFields(file, span);
  const isInValue = (name: string) => !scanned?.some((field) => matchName(name.split('.')[0], [field]));
  const unwraps = scanned !== undefined && expected.required.length > 0 && expected.required.every(isInValue);
  const { fields, longNumber } = await profileFields(file, sampleOf(span, isFullScan), job, unwraps);
  const written = [...fields.keys()];
  const names = respell(written, expected.known);
  if (!isFullScan && expected.required.some((name) => !names.includes(name))) throw inconclusiveSample(file.name);
  if (names.length > 0) requireColumns(file.name, names, expected);

  const kinds = [...fields.values()];
  const notices = scanned ? [unwraps ? UNWRAPPED : SCANNED] : [];
  const ownType = (index: number, isKey: boolean) =>
    dates.includes(written[index]) ? 'date' : inferType(kinds[index] ?? new Set(), isKey);
  const pinned = pinnedColumns(names, expected, (name) => ownType(names.indexOf(name), true));
  const columns = pinned.map((column, index): JsonColumn => {
    const type = column.type ?? ownType(index, false);
    if (type === 'date' && dates.includes(written[index]))
      return { ...column, type, written: written[index], converts: true };
    const others = [...kinds[index]].filter((kind) => kind !== type && kind !== 'long number');
    const converts = type !== 'json' && (others.length > 0 || column.origin === 'declared');
    const notice = mixNotice({ ...column, type }, others);
    if (notice) notices.push(notice);
    return { ...column, type, written: written[index], converts };
  });
  if (longNumber) notices.push(`Numbers too long to hold exactly, such as ${longNumber}, are read as text.`);
  return {
    layout: {
      format: 'json',
      file,
      columns,
      key: expected.key,
      paths: expected.known.filter((name) => name.includes('.')),
      nulls: settings.nulls,
      unwraps,
      hasLongNumbers: longNumber !== undefined,
      isTentative: !isFullScan,
    },
    span,
    columns,
    notices: [...describeColumns(written, columns, expected), ...notices],
  };
}

/** Returns the first line's field names if the line looks like the output of `slicedb scan` for an object value. */
function scannedFields(file: TextFile, span: Span): string[] | undefined {
  const lines = new JsonLines(file, { ...sampleOf(span, false), exact: true });
  const first = lines.next() ? lines.parse() : '';
  lines.finish();
  if (typeof first === 'string' || !isObject(first.value)) return undefined;
  const fields = Object.keys(first);
  return /^key,value(,parents)?$/.test(fields.join()) ? fields : undefined;
}

/** Reads the records of a span. Returns the kinds of value in each field, and an example of a long number. */
async function profileFields(file: TextFile, span: Span, job: Job, unwraps: boolean) {
  const fields = new Map<string, Kinds>();
  const paths = job.expected.known.filter((name) => name.includes('.'));
  let longNumber: string | undefined;
  const visit = (lines: JsonLines) => {
    const record = lines.parse(unwraps);
    if (typeof record === 'string') return;
    if (lines.longNumbers.length > 0) longNumber ??= quoted(lines.longNumbers[0]);
    const nested = paths.filter((path) => !Object.hasOwn(record, path) && stepsOf(record, path));
    for (const field of [...Object.keys(record), ...nested]) {
      const value = fieldAt(record, field);
      const hasRoom = fields.size < MAX_FIELDS || job.expected.known.includes(field);
      if (hasRoom && !fields.has(field)) fields.set(field, new Set());
      if (value === null || job.settings.nulls.some((text) => text === value)) continue;
      fields.get(field)?.add(lines.longNumbers.some((digits) => digits === value) ? 'long number' : kindOf(value));
    }
  };
  await walk(span, (piece) => new JsonLines(file, piece), visit, job);
  return { fields, longNumber };
}

/**
 * Returns a field's type. A field of mixed kinds is `json`, which keeps each value unchanged. It is `text` where the
 * values must be comparable: in a key, or when ordinary and long numbers are mixed.
 */
function inferType(kinds: Kinds, isKey: boolean): ColumnType | undefined {
  const [only] = kinds;
  if (kinds.size <= 1) return only === 'long number' ? 'text' : only;
  const areAllNumbers = kinds.size === 2 && kinds.has('number') && kinds.has('long number');
  return areAllNumbers || (isKey && !kinds.has('json')) ? 'text' : 'json';
}

function mixNotice({ name, type, origin }: Column, others: readonly string[]): string | undefined {
  if (others.length === 0 || origin === 'declared') return undefined;
  if (type !== 'json') return `Column ${quoted(name)} is ${type}, so its ${others.join(' and ')} values are converted.`;
  if (origin !== 'inferred') return undefined;
  return `Column ${quoted(name)} has values of several types, and keeps each as it is. --types gives it one.`;
}
