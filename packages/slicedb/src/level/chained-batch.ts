import { types } from 'node:util';
import { AbstractChainedBatch } from 'abstract-level';

interface Encoded {
  key: unknown;
  value?: unknown;
}

interface Writer {
  _batch(operations: Encoded[], options: object): Promise<void>;
}

// abstract-level's types omit the constructor arguments that a subclass needs.
const BatchBase: new (db: never, options: { add: true }) => AbstractChainedBatch<unknown, unknown, unknown> =
  AbstractChainedBatch;

/** Copies a buffer, because the caller may reuse it as soon as the call returns. */
const ownCopy = (data: unknown): unknown => (types.isUint8Array(data) ? Buffer.from(data) : data);

/** A chained batch that copies keys and values. The default one keeps the caller's buffers until `write()`. */
export class CopyingBatch extends BatchBase {
  readonly #writer: Writer;
  #operations: Encoded[] = [];

  constructor(db: object) {
    super(db as never, { add: true });
    this.#writer = db as Writer;
  }

  protected _add(operation: Encoded): void {
    this.#operations.push({ ...operation, key: ownCopy(operation.key), value: ownCopy(operation.value) });
  }

  protected _clear(): void {
    this.#operations = [];
  }

  protected _write(options: object): Promise<void> {
    return this.#writer._batch(this.#operations, options);
  }
}
