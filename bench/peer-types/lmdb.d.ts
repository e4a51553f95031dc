/** The parts of lmdb that the benchmark uses, so that it type-checks without the peer installed. */

interface Table<Value> {
  get(key: string): Value | undefined;
  doesExist(key: string): boolean;
  getValues(key: string): Iterable<Value>;
  getRange(range?: { start: string; limit: number }): Iterable<{ value: Value }>;
  putSync(key: string, value: Value, options?: { append: boolean }): void;
}

interface TableOptions {
  sharedStructuresKey?: symbol;
  dupSort?: boolean;
  encoding?: 'ordered-binary';
}

interface Root {
  openDB<Value>(name: string, options?: TableOptions): Table<Value>;
  transactionSync(work: () => void): void;
  close(): Promise<void>;
}

export function open(options: { path: string; noSubdir: boolean; overlappingSync: boolean; mapSize: number }): Root;
