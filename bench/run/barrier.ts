/** Keeps the processes of one trial in step. */
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';

/** The parent's side. It lets the children go on whenever all of them are waiting. */
export class Barrier {
  readonly #size: number;
  readonly #children: ChildProcess[] = [];
  #waiting = 0;

  constructor(size: number) {
    this.#size = size;
  }

  admit(child: ChildProcess): void {
    this.#children.push(child);
    child.on('message', () => {
      if (++this.#waiting < this.#size) return;
      this.#waiting = 0;
      for (const each of this.#children) each.send('go');
    });
  }

  /** Once one child has failed, the others would wait for ever. */
  abandon(): void {
    for (const child of this.#children) child.kill('SIGKILL');
  }
}

/** A child's side. Every child of a trial must call it equally often. */
export async function waitForOthers(): Promise<void> {
  if (!process.send) throw new Error('This trial needs a barrier.');
  process.send('waiting');
  await once(process, 'message');
}
