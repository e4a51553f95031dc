import type { Backend, SalvageSource } from '@slicedb/core';
import type { Disk } from '@slicedb/storage';
import type { Host, Manifest } from './host.ts';
import type { Tuning } from './tuning.ts';

/** The code for stores of format 1. That code imports this package, so it is passed in to avoid an import cycle. */
export interface LegacyFormat {
  /** Opens the store read-only. Closing the backend calls `release`. */
  openFormat1(disk: Disk, home: string, manifest: Manifest, release: () => void): Backend;
  /** Opens the store as the source of a salvage. */
  salvageFormat1(disk: Disk, home: string, manifest: Manifest): SalvageSource;
  /** Copies the store into the current format, and returns the new manifest, whose state is `migrated`. */
  migrate(host: Host, manifest: Manifest, tuning: Tuning): Promise<Manifest>;
  /** Deletes the files of format 1. The new manifest must be durable by then. */
  removeOldFiles(host: Host, manifest: Manifest): void;
}
