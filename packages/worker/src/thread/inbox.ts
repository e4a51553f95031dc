import { MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { AnyMethod, Command } from './messages.ts';

/** The requests that a commit's `prepare` may overtake. A load keeps several of them queued, and none touches a log. */
const LOAD_WORK: ReadonlySet<AnyMethod> = new Set([
  'encodePiece',
  'encodeStored',
  'addToLoad',
  'stepStage',
  'encode',
  'addToSort',
  'stepSorted',
]);

const isLoadWork = (command: Command): boolean => Array.isArray(command) && LOAD_WORK.has(command[2]);

/** Runs a thread's requests in order, except that a `prepare` overtakes the queued work of loads. */
export class Inbox {
  readonly #port: MessagePort;
  readonly #run: (command: Command) => void;
  readonly #waiting: Command[] = [];
  #isOpen = false;

  /** Starts listening at once, because Deno drops messages that arrive before there is a listener. */
  constructor(port: MessagePort, run: (command: Command) => void) {
    this.#port = port;
    this.#run = run;
    port.on('message', (command: Command) => {
      if (!this.#isOpen) this.#waiting.push(command);
      else if (this.#waiting.length > 0) this.#admit(command);
      else this.#serve(command);
    });
  }

  open(): void {
    this.#isOpen = true;
    this.#serveNext();
  }

  #serve(command: Command): void {
    if (isLoadWork(command)) this.letCommitsPass();
    this.#run(command);
  }

  #admit(command: Command): void {
    if (Array.isArray(command) && command[2] === 'prepare' && this.#waiting.every(isLoadWork)) this.#run(command);
    else if (this.#waiting.push(command) === 1) setImmediate(() => this.#serveNext());
  }

  #serveNext(): void {
    const command = this.#waiting.shift();
    if (this.#waiting.length > 0) setImmediate(() => this.#serveNext());
    if (command) this.#serve(command);
  }

  /**
   * Takes the waiting messages off the port. It runs each `prepare` that only load work is ahead of, and queues the
   * rest. A load calls this between its steps.
   */
  letCommitsPass(): void {
    // In Deno the parent port is not a real MessagePort, so it cannot be polled.
    if (!(this.#port instanceof MessagePort)) return;
    for (let next = receiveMessageOnPort(this.#port); next; next = receiveMessageOnPort(this.#port)) {
      this.#admit(next.message);
    }
  }
}
