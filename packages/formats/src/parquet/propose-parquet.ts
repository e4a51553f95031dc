import { type ColumnType, stepsOf, yieldToEventLoop } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import type { Column } from '../columns/cells.ts';
import { distinctNames, respell } from '../columns/names.ts';
import { pathsInto } from '../columns/paths.ts';
import { describeColumns, jsonAdvice, pinnedColumns, requireColumns } from '../columns/schema.ts';
import type { TextFile } from '../input/file-window.ts';
import type { Job, Proposal } from '../input/job.ts';
import { quoted, typesFlag } from '../wording.ts';
import { typeOfLeaf } from './field-reader.ts';
import type { ParquetLayout } from './layout.ts';
import { Pages, valueAt } from './pages.ts';
import { decoding, type Field, type Leaf, openParquet, type ParquetFile } from './parquet-file.ts';
import { ParquetRows } from './parquet-rows.ts';
import { readable } from './read-parquet.ts';

/**
 * The target size of a piece, in rows and in bytes. When a row group is split into pieces, several threads may decode
 * the same page. Even so, using whole row groups as pieces is a quarter slower, because the encoded records of a whole
 * group outgrow the CPU caches and the reused buffers.
 */
const PIECE_ROWS = 2 ** 14;
const PIECE_BYTES = 2 ** 21;
const SAMPLE_VALUES = 1024;

export async function proposeParquet(file: TextFile, job: Job, isFullScan: boolean): Promise<Proposal<ParquetLayout>> {
  const { expected, settings } = job;
  if (!settings.format) job.notify('Detected Parquet.');
  const parquet = await openParquet(file);
  const { fields, starts } = parquet;
  const written = fields.map(({ tree }) => tree.element.name);
  const names = respell(distinctNames(written), expected.known);
  const wide: number[] = [];
  for (const leaf of fields.flatMap(({ leaves }) => leaves))
    if (await isWide(parquet, leaf, isFullScan, job)) wide.push(leaf.index);
  const ownTypes = fields.map((field) => typeOfField(field, wide));
  const columns = pinnedColumns(names, expected, (name) => ownTypes[names.indexOf(name)]).map((column, index) => ({
    ...column,
    type: column.type ?? ownTypes[index],
  }));
  const wanted = pathsInto(columns, expected);
  const paths = pinnedColumns(wanted, expected, () => undefined);
  const layout: ParquetLayout = {
    format: 'parquet',
    file,
    columns,
    paths,
    key: expected.key,
    nulls: settings.nulls,
    wide,
    isTentative: !isFullScan,
  };
  const present = [...names, ...(await pathsFound(parquet, layout, job))];
  requireColumns(file.name, present, expected, jsonAdvice([...names, ...wanted], expected));
  const known = expected.known.filter((name) => !wanted.includes(name));
  return {
    layout,
    span: { start: 0, end: starts[starts.length - 1], firstLine: 1 },
    unit: 'row',
    cuts: cutsOf(parquet),
    columns,
    notices: [
      ...describeColumns(written, columns, { ...expected, known }),
      ...fields.flatMap((field, index) => typeNotices(field, columns[index], layout)),
      ...columns.filter((_, index) => hasVariant(fields[index])).map(variantNotice),
    ],
  };
}

function typeOfField({ tree, isFlat, leaves: [leaf] }: Field, wide: readonly number[]): ColumnType | undefined {
  if (!isFlat) return 'json';
  // Arrow writes a column of only nulls with an integer physical type, which says nothing about the real type.
  if (tree.element.logical_type?.type === 'NULL') return undefined;
  const { type, wide: other } = typeOfLeaf(leaf);
  return other && type !== 'date' && wide.includes(leaf.index) ? other.type : type;
}

/** Whether a leaf has a value that its usual type cannot hold. Without a full scan, only its first values count. */
async function isWide(parquet: ParquetFile, leaf: Leaf, isFullScan: boolean, { signal }: Job): Promise<boolean> {
  const { wide } = typeOfLeaf(leaf);
  if (!wide) return false;
  for (const group of parquet.metadata.row_groups.keys()) {
    const pages = decoding(parquet.file, () => new Pages(parquet, leaf, group));
    let seen: unknown;
    for (;;) {
      const page = decoding(parquet.file, () => pages.next());
      if (typeof page !== 'object') break;
      const { values } = page;
      const count = values === seen ? 0 : Math.min(values.count, isFullScan ? values.count : SAMPLE_VALUES);
      for (let index = 0; index < count; index++) if (wide.isNeeded(valueAt(values, index))) return true;
      if (!isFullScan) return false;
      seen = values;
      await yieldToEventLoop();
      signal?.throwIfAborted();
    }
  }
  return false;
}

/**
 * Returns the dotted paths that the schema has, and the required paths that exist in some row. In a file without rows,
 * every required path counts as found.
 */
async function pathsFound(parquet: ParquetFile, layout: ParquetLayout, { expected, signal }: Job): Promise<string[]> {
  const required = layout.paths.map(({ name }) => name).filter((name) => expected.required.includes(name));
  const total = parquet.starts[parquet.starts.length - 1];
  const inSchema = parquet.fields.flatMap(({ leaves }) =>
    leaves.map(({ schemaPath }) => schemaPath[schemaPath.length - 1].path.join('.')),
  );
  let missing = total > 0 ? required.filter((path) => !inSchema.includes(path)) : [];
  const rows = new ParquetRows(parquet, { ...layout, isTentative: false });
  while (missing.length > 0 && rows.position < total) {
    const record = decoding(parquet.file, () => {
      rows.next();
      return rows.record((field) => readable(field, () => field.value()));
    });
    missing = missing.filter((path) => !stepsOf(record, path));
    if (rows.position % SAMPLE_VALUES === 0) await yieldToEventLoop();
    signal?.throwIfAborted();
  }
  return [
    ...required.filter((path) => !missing.includes(path)),
    ...inSchema.filter((path) => path.includes('.') && !missing.includes(path)),
  ];
}

function typeNotices(
  { isFlat, leaves }: Field,
  { name, type, origin }: Column,
  { wide, key, file }: ParquetLayout,
): string[] {
  const column = `Column ${quoted(name)}`;
  const widened = leaves.filter(({ index }) => wide.includes(index)).map(typeOfLeaf);
  if (type !== 'text' && widened.some((own) => own.type === 'date')) {
    const fine = 'has times finer than a millisecond, which a date cuts off';
    const keeps = isFlat ? ` ${typesFlag(name, 'text')} keeps them.` : '';
    if (!key.includes(name) || origin === 'declared') return [`${column} ${fine}.${keeps}`];
    throw invalid(
      `${file.name}: the key column ${quoted(name)} ${fine}, so rows could merge.${keeps} ${typesFlag(name, 'date')} cuts them.`,
    );
  }
  const hasLongDecimals = widened.some((own) => own.type === 'number' && own.wide?.type === 'text');
  return hasLongDecimals ? [`${column} has decimals too long for a number, so they are read as text.`] : [];
}

const hasVariant = ({ leaves }: Field): boolean =>
  leaves.some(({ schemaPath }) => schemaPath.some(({ element }) => element.logical_type?.type === 'VARIANT'));

const variantNotice = ({ name }: Column): string =>
  `Column ${quoted(name)} has variants. In those, decimals of more than 15 digits may be rounded, timestamps are cut to the millisecond, and a time of day may be its microseconds.`;

/** Returns the row numbers at which pieces end. Each row group is split into pieces of about equal size. */
function cutsOf({ metadata, starts }: ParquetFile): number[] {
  return metadata.row_groups.flatMap(({ total_byte_size: bytes }, group) => {
    const rows = starts[group + 1] - starts[group];
    const count = Math.min(rows, Math.ceil(Math.max(rows / PIECE_ROWS, Number(bytes) / PIECE_BYTES)));
    return Array.from({ length: count }, (_, piece) => starts[group] + Math.round((rows * (piece + 1)) / count));
  });
}
