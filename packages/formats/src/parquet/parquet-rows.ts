import type { ValueRows } from '@slicedb/kernels';
import { FieldReader } from './field-reader.ts';
import type { ParquetLayout } from './layout.ts';
import type { ParquetFile } from './parquet-file.ts';

/** Steps through a file's rows. Going on from where it is costs the least. */
export class ParquetRows {
  fields: FieldReader[] = [];
  /** The number of the row after the current one. */
  position = 0;
  readonly #parquet: ParquetFile;
  readonly #layout: ParquetLayout;
  #groupEnd = 0;

  constructor(parquet: ParquetFile, layout: ParquetLayout) {
    this.#parquet = parquet;
    this.#layout = layout;
  }

  /** Makes `row` the next one. */
  seek(row: number): void {
    if (row < this.position || row >= this.#groupEnd) {
      const { starts } = this.#parquet;
      const group = starts.findLastIndex((start) => start <= row);
      this.fields = this.#layout.columns.map((_, index) => FieldReader.of(this.#parquet, this.#layout, index, group));
      this.position = starts[group];
      this.#groupEnd = starts[group + 1];
    }
    for (const field of this.fields) field.skipRows(row - this.position);
    this.position = row;
  }

  /** After a failure the fields may be at different rows. */
  forget(): void {
    this.#groupEnd = 0;
  }

  /** Gives about how many bytes the row takes. */
  next(): number {
    if (this.position === this.#groupEnd) this.seek(this.position);
    const { fields } = this;
    let size = fields.length;
    for (let index = 0; index < fields.length; index++) size += fields[index].next();
    this.position++;
    return size;
  }

  /** Writes the row down for a kernel, or some of it if it gives false. */
  addTo(rows: ValueRows, keyColumns: readonly number[]): boolean {
    const { fields } = this;
    for (let part = 0; part < keyColumns.length; part++) if (fields[keyColumns[part]].isNull()) return false;
    for (let index = 0; index < fields.length; index++) if (!fields[index].addTo(rows)) return false;
    return true;
  }

  record(read: (field: FieldReader) => unknown = (field) => field.value()): object {
    return Object.fromEntries(this.#layout.columns.map(({ name }, index) => [name, read(this.fields[index])]));
  }
}
