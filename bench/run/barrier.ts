/** A barrier that synchronizes the child processes of one trial, over their IPC channels. */
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';

/** The parent's side of the barrier. It releases the children each time all of them are waiting. */
export class Barrier {
  readonly #size: number;
  readonly #children: ChildProcess[] = [];
  #waiting = 0;

  constructor(size: number) {
    this.#size = size;
  }

  add(child: ChildProcess): void {
    this.#children.push(child);
    child.on('message', () => {
      if (++this.#waiting < this.#size) return;
      this.#waiting = 0;
      for (const each of this.#children) each.send('go');
    });
  }

  /** Kills the children. After one child has failed, the others would otherwise wait forever. */
  killAll(): void {
    for (const child of this.#children) child.kill('SIGKILL');
  }
}

/** Waits in a child until all children have reached the barrier. Every child must call this equally often. */
export async function waitForOthers(): Promise<void> {
  if (!process.send) throw new Error('This trial needs a barrier.');
  process.send('waiting');
  await once(process, 'message');
}

/** Opens a store in every child. The `first` child opens it before the others, which makes that child the owner. */
export async function openInOrder<S>(open: () => S | Promise<S>, first: boolean): Promise<S> {
  if (!first) await waitForOthers();
  const store = await open();
  if (first) await waitForOthers();
  return store;
}
