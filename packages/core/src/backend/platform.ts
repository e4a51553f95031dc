import type { CopyTarget } from './backend.ts';
import type { FileSupport } from './file-contract.ts';

/** The I/O that core needs apart from the backend: reading users' files, and creating a backup's store. */
export interface Platform {
  files: FileSupport;
  createBackup(directory: string, slices: number): Promise<CopyTarget>;
}
