import type { Backend } from '@slicedb/core';
import { prepareHashing } from '@slicedb/encoding';
import type { Transport } from '@slicedb/folder';
import type { StoreOptions } from '@slicedb/slice-router';
import { checkUsable, type Directory, FORMAT_VERSION, noStoreAt } from '@slicedb/slice-router';
import { findOwner } from './client/election.ts';
import { SharedBackend } from './client/shared-backend.ts';
import { LocalOwner } from './owner/local-owner.ts';
import type { Owner } from './owner/owner.ts';
import { Replica } from './replica/replica.ts';
import { ReplicaBackend } from './replica/replica-backend.ts';

/** Opens a replica. Returns undefined if there is no store, or if it has format 1. */
async function follow(directory: Directory, { slices, tuning }: StoreOptions): Promise<Replica | undefined> {
  await prepareHashing();
  const manifest = directory.readManifest();
  if (!manifest) return undefined;
  if (manifest.state === 'creating') throw noStoreAt(directory.name);
  checkUsable(directory, manifest, slices);
  return manifest.format < FORMAT_VERSION ? undefined : Replica.open(directory, manifest, tuning);
}

/**
 * Opens a read-only replica. Returns undefined if there is no store, or if it has format 1. The caller then opens the
 * folder as an unshared store.
 */
export async function observeStore(directory: Directory, options: StoreOptions): Promise<Backend | undefined> {
  const replica = await follow(directory, options);
  return replica && new ReplicaBackend(replica);
}

/** Joins a shared store, and creates the store if need be. On failure it calls `transport.leave()`. */
export async function joinStore(transport: Transport, options: StoreOptions): Promise<SharedBackend> {
  let owner: Owner | undefined;
  try {
    owner = await findOwner(transport, options);
    const source = owner instanceof LocalOwner ? owner.router : await follow(transport, options);
    if (!source) throw noStoreAt(transport.name);
    return new SharedBackend(transport, options, owner, source);
  } catch (error) {
    await owner?.close();
    transport.leave();
    throw error;
  }
}
