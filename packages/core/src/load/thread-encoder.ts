import { prepareHashing, RetainedShapes } from '@slicedb/encoding';
import type { StoredEntry } from '../backend/backend.ts';
import type { FilePlan, Piece, PieceReader, PieceResult } from '../backend/file-contract.ts';
import type { Encoded, EncodingPlan } from '../backend/loader.ts';
import { Catalog } from '../catalog/catalog.ts';
import { importFunction } from '../catalog/code.ts';
import type { Table } from '../catalog/table.ts';
import type { ModuleExport } from '../modules.ts';
import { RowEncoder } from './row-encoder.ts';

/** Returns the plan for worker threads, or undefined if the table needs a closure, which cannot be sent to a thread. */
export function planEncoding(table: Table, sliceCount: number, file?: FilePlan): EncodingPlan | undefined {
  const { record } = table;
  if (
    [record.key, record.value, ...record.indexes.map(({ key }) => key)].some((binding) => typeof binding !== 'string')
  ) {
    return undefined;
  }
  // An index build needs no slice callback, because each record's bucket is stored with it.
  const placing = file && record.sliceBy === 'function' ? [table] : [];
  const modules: [number, ModuleExport][] = [];
  for (const { record: owner, code } of [
    ...placing,
    ...table.indexes.filter((index) => index.record.field === undefined),
  ]) {
    if (!code.callback?.module) return undefined;
    modules.push([owner.id, code.callback.module]);
  }
  return { record, modules, shapes: table.shapes.all.listStored(), sliceCount, file };
}

/** Encodes a load's input on a worker thread, which has only the plan and no open store. */
export class ThreadEncoder {
  readonly #file: FilePlan | undefined;
  readonly #readPiece: PieceReader;
  readonly #shapes = new RetainedShapes();
  readonly #encoder: RowEncoder;

  static async create(plan: EncodingPlan, readPiece: PieceReader): Promise<ThreadEncoder> {
    await prepareHashing();
    const catalog = new Catalog();
    for (const shape of plan.shapes) catalog.shapes.adopt(shape).state = 'stored';
    for (const [id, module] of plan.modules) catalog.code.of(id).callback = { call: await importFunction(module) };
    return new ThreadEncoder(plan, catalog, readPiece);
  }

  private constructor(plan: EncodingPlan, catalog: Catalog, readPiece: PieceReader) {
    this.#readPiece = readPiece;
    this.#file = plan.file;
    this.#encoder = new RowEncoder(catalog.table(plan.record), this.#shapes, plan.sliceCount, plan.file);
  }

  encodePiece(piece: Piece): Encoded & { piece: PieceResult } {
    if (!this.#file) throw new Error('The plan has no file');
    // Discard any entries that were left when an earlier piece threw.
    this.#encoder.take();
    const result = this.#readPiece(this.#file, piece, this.#encoder);
    const shapes = Array.from(this.#shapes.shapes, ({ fields, owner }) => ({ fields, owner }));
    return { ...this.#encoder.take(), shapes, piece: result };
  }

  encodeStored(records: Iterable<StoredEntry>): Encoded {
    for (const record of records) this.#encoder.stored(record, true);
    return this.#encoder.take();
  }
}
