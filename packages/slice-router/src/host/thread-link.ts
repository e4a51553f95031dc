import type { Answer, Method, SliceEngine } from '@slicedb/worker';
import type { SliceLink } from './host.ts';
import { PoolThread, type Tenant } from './pool.ts';

const importsModules = ([, plan]: unknown[]): boolean =>
  typeof plan === 'object' &&
  plan !== null &&
  'modules' in plan &&
  Array.isArray(plan.modules) &&
  plan.modules.length > 0;

/** A slice on a thread of the pool. */
export class ThreadLink implements SliceLink {
  readonly #tenant: Tenant;
  readonly #thread: PoolThread;

  constructor(entry: string, tenant: Tenant) {
    this.#tenant = tenant;
    this.#thread = PoolThread.admit(entry, tenant);
  }

  call<M extends Method>(method: M, ...args: Parameters<SliceEngine[M]>): Promise<Answer<M>> {
    if (method === 'prepareEncoding' && importsModules(args)) this.#thread.hasRunUserCode = true;
    return this.#thread.call(this.#tenant, method, args);
  }

  close(checkpointed: boolean): Promise<void> {
    return this.call('close', checkpointed).finally(() => this.#thread.dismiss(this.#tenant));
  }
}
