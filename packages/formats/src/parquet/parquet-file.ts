import { DbError, invalid, messageOf } from '@slicedb/encoding';
import { type Compressors, type FileMetaData, parquetMetadata, parquetSchema, type SchemaTree } from 'hyparquet';
import { readBytes, type TextFile } from '../input/file-window.ts';
import { decompressorsFor } from './codecs.ts';

/** The length of the metadata, and "PAR1". */
const FOOTER = 8;

/** A column as it is stored: the values at one end of the schema's tree. */
export interface Leaf {
  /** Its place among the column chunks of a row group. */
  index: number;
  /** From the root down to it. */
  schemaPath: SchemaTree[];
}

export interface Field {
  tree: SchemaTree;
  leaves: Leaf[];
  /** Whether it has one plain value in each row. */
  isFlat: boolean;
}

export interface ParquetFile {
  file: TextFile;
  metadata: FileMetaData;
  fields: Field[];
  /** The number of each row group's first row, and then that of all rows. */
  starts: number[];
  decompressors: Compressors;
}

/** The library throws plain errors at bytes that make no sense. */
export function decoding<T>({ name }: TextFile, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof DbError) throw error;
    const cause = messageOf(error).replace(/^parquet /, '');
    throw invalid(`Cannot read ${name}: the Parquet data is damaged, or of a kind that load does not read (${cause}).`);
  }
}

function readMetadata(file: TextFile): FileMetaData {
  const footer = readBytes(file, Math.max(0, file.end - FOOTER), FOOTER);
  const length = footer.toString('latin1', 4) === 'PAR1' ? footer.readUInt32LE(0) + FOOTER : Number.POSITIVE_INFINITY;
  if (length > file.end) throw invalid(`Cannot read ${file.name}: the Parquet file lacks its end, so it is cut short.`);
  return parquetMetadata(new Uint8Array(readBytes(file, file.end - length, length)).buffer);
}

function fieldsOf(root: SchemaTree): Field[] {
  let count = 0;
  const leavesOf = (above: SchemaTree[], tree: SchemaTree): Leaf[] => {
    const schemaPath = [...above, tree];
    return tree.children.length > 0
      ? tree.children.flatMap((child) => leavesOf(schemaPath, child))
      : [{ index: count++, schemaPath }];
  };
  return root.children.map((tree) => {
    const isFlat = tree.children.length === 0 && tree.element.repetition_type !== 'REPEATED';
    return { tree, leaves: leavesOf([root], tree), isFlat };
  });
}

export async function openParquet(file: TextFile): Promise<ParquetFile> {
  const metadata = decoding(file, () => readMetadata(file));
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns);
  if (chunks.some(({ file_path }) => file_path)) {
    throw invalid(`${file.name} only describes other Parquet files. Load those instead.`);
  }
  const starts = [0];
  for (const { num_rows } of metadata.row_groups) starts.push(starts[starts.length - 1] + Number(num_rows));
  const decompressors = await decompressorsFor(new Set(chunks.flatMap(({ meta_data }) => meta_data?.codec ?? [])));
  return { file, metadata, starts, decompressors, fields: decoding(file, () => fieldsOf(parquetSchema(metadata))) };
}
