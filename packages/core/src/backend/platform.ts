import type { CopyTarget } from './backend.ts';
import type { FileSupport } from './file-contract.ts';

/** What core needs that does I/O, other than the backend. */
export interface Platform {
  files: FileSupport;
  createBackup(directory: string, slices: number): Promise<CopyTarget>;
}
