import { DbError, invalid, messageOf } from '@slicedb/encoding';
import { type Compressors, type FileMetaData, parquetMetadata, parquetSchema, type SchemaTree } from 'hyparquet';
import { readBytes, type TextFile } from '../input/file-window.ts';
import { decompressorsFor } from './codecs.ts';

/** The size of the footer, which holds the length of the metadata and then "PAR1". */
const FOOTER = 8;

/** A leaf of the schema tree, which Parquet stores as one column. */
export interface Leaf {
  /** The leaf's index among the column chunks of a row group. */
  index: number;
  /** The schema nodes from the root down to the leaf. */
  schemaPath: SchemaTree[];
}

/** A top-level field of the schema, which becomes one column of the loaded records. */
export interface Field {
  tree: SchemaTree;
  leaves: Leaf[];
  /** Whether the field has one primitive value in each row, rather than a list, a map or a struct. */
  isFlat: boolean;
}

export interface ParquetFile {
  file: TextFile;
  metadata: FileMetaData;
  fields: Field[];
  /** The number of each row group's first row, followed by the total number of rows. */
  starts: number[];
  decompressors: Compressors;
}

/** Runs `work`, and converts the plain errors that malformed data causes into a DbError that names the file. */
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
