import type { Backend } from '@slicedb/core';
import { prepareHashing } from '@slicedb/encoding';
import { Follower } from '../follow/follower.ts';
import { checkUsable, FORMAT_VERSION, noStoreAt, type Site } from '../host/host.ts';
import type { StoreOptions } from '../open.ts';
import { findOwner } from './election.ts';
import { LocalOwner } from './local-owner.ts';
import { Member } from './member.ts';
import { Observer } from './observer.ts';
import type { Owner } from './owner.ts';
import type { Venue } from './venue.ts';

export { FolderSite, FolderVenue } from './folder-venue.ts';

/** Undefined if there is no store, or one of format 1. */
async function follow(site: Site, { slices, tuning }: StoreOptions): Promise<Follower | undefined> {
  await prepareHashing();
  const manifest = site.readManifest();
  if (!manifest) return undefined;
  if (manifest.state === 'creating') throw noStoreAt(site.name);
  checkUsable(site, manifest, slices);
  return manifest.format < FORMAT_VERSION ? undefined : Follower.open(site, manifest, tuning);
}

/** Undefined if there is no store that can be followed. A plain opening can then read it, or say why not. */
export async function observeStore(site: Site, options: StoreOptions): Promise<Backend | undefined> {
  const follower = await follow(site, options);
  return follower && new Observer(follower);
}

/** Joins a shared store, and creates it if need be. If that fails, it leaves the venue. */
export async function joinStore(venue: Venue, options: StoreOptions): Promise<Member> {
  let owner: Owner | undefined;
  try {
    owner = await findOwner(venue, options);
    const source = owner instanceof LocalOwner ? owner.router : await follow(venue, options);
    if (!source) throw noStoreAt(venue.name);
    return new Member(venue, options, owner, source);
  } catch (error) {
    await owner?.close();
    venue.leave();
    throw error;
  }
}
