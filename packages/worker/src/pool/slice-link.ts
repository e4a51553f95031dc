import type { SliceEngine } from '../slice/engine.ts';
import type { Answer, Method } from '../thread/messages.ts';

/** A thread died before it answered any request, so a replacement would most likely die too. */
export class CannotStart extends Error {}

/** The coordinator's connection to one slice's engine. */
export interface SliceLink {
  /**
   * Calls a method of the engine. Requests start in the order of the calls, except that `prepare` may overtake the work
   * of loads. Large buffers are transferred, not copied.
   */
  call<M extends Method>(method: M, ...args: Parameters<SliceEngine[M]>): Promise<Answer<M>>;
  /** Closes the slice, and resolves once its files are closed. */
  close(isFlushed: boolean): Promise<void>;
}
