/** The parts of classic-level that the benchmark uses, so that it type-checks without the peer installed. */

interface Batch {
  readonly length: number;
  put(key: string, value: string): this;
  write(options: { sync: boolean }): Promise<void>;
}

interface Range {
  gte: string;
  lt: string;
  limit?: number;
  fillCache?: boolean;
  highWaterMarkBytes?: number;
}

interface RangeIterator {
  all(): Promise<string[]>;
  nextv(count: number): Promise<string[]>;
  close(): Promise<void>;
}

export class ClassicLevel {
  constructor(folder: string, options: { cacheSize: number; writeBufferSize: number; maxFileSize: number });
  open(): Promise<void>;
  getSync(key: string): string | undefined;
  batch(): Batch;
  compactRange(start: string, end: string): Promise<void>;
  keys(range: Range): RangeIterator;
  values(range: Range): RangeIterator;
  close(): Promise<void>;
}
