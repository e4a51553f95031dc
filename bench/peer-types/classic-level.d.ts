/** What the benchmark uses of classic-level, so that it can be checked without the peers. */

interface Batch {
  readonly length: number;
  put(key: string, value: string): this;
  write(options: { sync: boolean }): Promise<void>;
}

interface Range {
  gte: string;
  lt: string;
  limit?: number;
  highWaterMarkBytes?: number;
}

interface Reading {
  all(): Promise<string[]>;
  nextv(count: number): Promise<string[]>;
  close(): Promise<void>;
}

export class ClassicLevel {
  constructor(folder: string, options: { cacheSize: number; writeBufferSize: number; maxFileSize: number });
  open(): Promise<void>;
  getSync(key: string): string | undefined;
  batch(): Batch;
  keys(range: Range): Reading;
  values(range: Range): Reading;
  close(): Promise<void>;
}
