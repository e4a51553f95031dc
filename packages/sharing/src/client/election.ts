import { Interrupted, sleep } from '@slicedb/core';
import type { Transport } from '@slicedb/folder';
import { openStore, Router, type StoreOptions } from '@slicedb/slice-router';
import { LocalOwner } from '../owner/local-owner.ts';
import { RemoteOwner } from './remote-owner.ts';

/** The backoff between attempts, while another instance is recovering or closing the store. */
const PAUSE_MS = { first: 1, most: 25 };

/** Connects to the owner, which is the instance that runs the slices. If there is none, this instance becomes it. */
export async function findOwner(transport: Transport, options: StoreOptions): Promise<LocalOwner | RemoteOwner> {
  for (let pause = PAUSE_MS.first; ; pause = Math.min(2 * pause, PAUSE_MS.most)) {
    const channel = await transport.call();
    try {
      if (channel) return await RemoteOwner.greet(channel, transport.id, options.sync);
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
    }
    const host = await transport.claim();
    const router = host && (await openStore(host, options));
    if (router instanceof Router) return LocalOwner.start(router, transport, options.sync);
    await sleep(pause);
  }
}
