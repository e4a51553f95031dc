import { Interrupted, sleep } from '@slicedb/core';
import { openStore, type StoreOptions } from '../open.ts';
import { Router } from '../router.ts';
import { LocalOwner } from './local-owner.ts';
import { RemoteOwner } from './remote-owner.ts';
import type { Venue } from './venue.ts';

/** Between two tries, while another opening is recovering the store or closing it. */
const PAUSE_MS = { first: 1, most: 25 };

/** Reaches the owner, or becomes it. */
export async function findOwner(venue: Venue, options: StoreOptions): Promise<LocalOwner | RemoteOwner> {
  for (let pause = PAUSE_MS.first; ; pause = Math.min(2 * pause, PAUSE_MS.most)) {
    const channel = await venue.call();
    try {
      if (channel) return await RemoteOwner.greet(channel, venue.id, options.sync);
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
    }
    const host = await venue.claim();
    const router = host && (await openStore(host, options));
    if (router instanceof Router) return LocalOwner.start(router, venue, options.sync);
    await sleep(pause);
  }
}
