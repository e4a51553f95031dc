import type { SliceEngine } from '../slice/engine.ts';
import type { Answer, Method } from '../thread/messages.ts';

/** A thread has died before it answered anything. The next most likely will too. */
export class CannotStart extends Error {}

export interface SliceLink {
  /** Requests are begun in the order of the calls. Large buffers among the arguments are given away. */
  call<M extends Method>(method: M, ...args: Parameters<SliceEngine[M]>): Promise<Answer<M>>;
  /** Closes the slice, and waits until it has let go of its files. */
  close(isFlushed: boolean): Promise<void>;
}
