import { MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { AnyMethod, Command } from './messages.ts';

/** A load keeps several of these waiting, and none touches a log. */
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

/** Runs a thread's requests in order, except that a commit goes ahead of the work of loads. */
export class Inbox {
  readonly #port: MessagePort;
  readonly #run: (command: Command) => void;
  readonly #waiting: Command[] = [];
  #isOpen = false;

  /** It listens at once, since Deno drops the messages that come before. */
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

  /** For a pause in the work of a load. */
  letCommitsPass(): void {
    // Deno's port to the parent only looks like one.
    if (!(this.#port instanceof MessagePort)) return;
    for (let next = receiveMessageOnPort(this.#port); next; next = receiveMessageOnPort(this.#port)) {
      this.#admit(next.message);
    }
  }
}
