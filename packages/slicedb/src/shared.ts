import type { Backend } from '@slicedb/core';
import { FolderDirectory, type FolderOptions, FolderTransport } from '@slicedb/folder';
import { joinStore, observeStore } from '@slicedb/sharing';
import type { StoreOptions } from '@slicedb/slice-router';

/**
 * Opens a store with `shared: true`. A read-only instance opens as a replica, which follows the writer by reading its
 * files. Returns undefined if that is not possible for this store, in which case the caller opens it unshared.
 */
export async function openShared(
  home: string,
  folder: FolderOptions,
  options: StoreOptions,
): Promise<Backend | undefined> {
  if (!options.readOnly) return joinStore(await FolderTransport.join(home, folder), options);
  return observeStore(new FolderDirectory(home), options);
}
