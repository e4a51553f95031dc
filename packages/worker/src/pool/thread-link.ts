import type { SliceEngine } from '../slice/engine.ts';
import type { Answer, Method } from '../thread/messages.ts';
import { type HostedSlice, PoolThread } from './pool.ts';
import type { SliceLink } from './slice-link.ts';

const importsModules = ([, plan]: unknown[]): boolean =>
  typeof plan === 'object' &&
  plan !== null &&
  'modules' in plan &&
  Array.isArray(plan.modules) &&
  plan.modules.length > 0;

/** A link to a slice that runs on a thread of the pool. */
export class ThreadLink implements SliceLink {
  readonly #hosted: HostedSlice;
  readonly #entry: string;
  #thread: PoolThread;

  constructor(entry: string, hosted: HostedSlice) {
    this.#entry = entry;
    this.#hosted = hosted;
    this.#thread = PoolThread.admit(entry, hosted);
  }

  call<M extends Method>(method: M, ...args: Parameters<SliceEngine[M]>): Promise<Answer<M>> {
    if (this.#thread.mayBeReplaced && method !== 'close') this.#thread = PoolThread.admit(this.#entry, this.#hosted);
    if (method === 'prepareEncoding' && importsModules(args)) this.#thread.hasRunUserCode = true;
    return this.#thread.call(this.#hosted, method, args);
  }

  close(isFlushed: boolean): Promise<void> {
    return this.call('close', isFlushed).finally(() => this.#thread.dismiss(this.#hosted));
  }
}
