// Remote procedure calls in both directions over a channel. A frame is a 4-byte length followed by MessagePack.
import { Blocked, type ChangedKey, Conflict, Interrupted, warnOfFailure } from '@slicedb/core';
import {
  DbError,
  type ErrorCode,
  hasByteOrderMark,
  invalid,
  keepingByteOrderMarks,
  MAX_TRANSACTION_BYTES,
  messageOf,
  type Subject,
  subjectOf,
} from '@slicedb/encoding';
import type { Channel } from '@slicedb/folder';
import { Packr } from 'msgpackr';

const LENGTH_BYTES = 4;
/** A frame must fit the largest transaction's writes together with its read set. */
const LONGEST_FRAME = 1.75 * MAX_TRANSACTION_BYTES;
const MAX_KEPT_BUFFER = 8 * 2 ** 20;
const FIRST_BUFFER = 8192;
const Kind = { call: 0, result: 1, failure: 2 } as const;

const packr = new Packr({ useRecords: false, variableMapSize: true });

const unpack = (body: Buffer): unknown[] =>
  hasByteOrderMark(body) ? keepingByteOrderMarks(() => packr.unpack(body)) : packr.unpack(body);

/** Handles an incoming call. An error that it throws is sent back to the caller. */
export type Server = (method: unknown, args: unknown) => unknown;

interface Waiter {
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

type Failure = [message: string, code?: ErrorCode, changed?: ChangedKey | 'blocked', subject?: Subject];

async function failureOf(error: unknown): Promise<Failure> {
  if (error instanceof Blocked) return [error.message, error.code, 'blocked'];
  if (error instanceof Conflict) return [error.message, error.code, await error.locate().catch(() => undefined)];
  if (!(error instanceof DbError)) return [messageOf(error)];
  return [error.message, error.code, undefined, subjectOf({ database: error.database, index: error.index })];
}

function errorOf([message, code, changed, subject]: Failure): Error {
  if (changed === 'blocked') return new Blocked();
  if (changed) return new Conflict(() => changed);
  return code ? new DbError(code, message, subject) : new Error(message);
}

export class Connection {
  isEnded = false;
  /** The total number of bytes received, which shows whether the other side is still responding. */
  bytesReceived = 0;
  readonly #channel: Channel;
  readonly #serve: Server;
  readonly #onEnd: () => void;
  readonly #waiters = new Map<unknown, Waiter>();
  readonly #waitingKeepsAlive: boolean;
  #nextId = 0;
  /** The received parts of the next frame. They are not parsed until `#gathered` reaches `#needed` bytes. */
  #pieces: Buffer[] = [];
  #gathered = 0;
  #needed = LENGTH_BYTES;

  constructor(channel: Channel, serve: Server, onEnd: () => void, waitingKeepsAlive: boolean) {
    this.#channel = channel;
    this.#serve = serve;
    this.#onEnd = onEnd;
    this.#waitingKeepsAlive = waitingKeepsAlive;
  }

  start(): void {
    this.#channel.listen(
      (bytes) => this.#onBytes(bytes),
      () => this.end(),
    );
  }

  /** Rejects with `Interrupted` if the connection ends before the answer arrives. */
  call(method: string, args: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.isEnded) throw new Interrupted();
      const id = this.#nextId++;
      this.#send([Kind.call, id, args, method]);
      if (this.#waiters.size === 0 && this.#waitingKeepsAlive) this.#channel.keepAlive(true);
      this.#waiters.set(id, { resolve, reject });
    });
  }

  #send(message: unknown[]): void {
    if (this.isEnded) return;
    const body = packr.pack(message);
    // msgpackr never shrinks its buffer, so replace it after a large message.
    if (body.length > MAX_KEPT_BUFFER) packr.useBuffer(Buffer.allocUnsafeSlow(FIRST_BUFFER));
    if (LENGTH_BYTES + body.length > LONGEST_FRAME)
      throw invalid('The transaction has read and written too much to be sent.');
    const frame = Buffer.allocUnsafe(LENGTH_BYTES + body.length);
    frame.writeUInt32LE(body.length);
    frame.set(body, LENGTH_BYTES);
    this.#channel.send(frame);
  }

  #onBytes(piece: Buffer): void {
    this.bytesReceived += piece.length;
    this.#gathered += piece.length;
    this.#pieces.push(piece);
    if (this.#gathered < this.#needed) return;
    let rest = this.#pieces.length === 1 ? piece : Buffer.concat(this.#pieces);
    try {
      for (; !this.isEnded; rest = rest.subarray(this.#needed)) {
        this.#needed = LENGTH_BYTES + (rest.length < LENGTH_BYTES ? 0 : rest.readUInt32LE(0));
        if (this.#needed > LONGEST_FRAME) throw new RangeError('The frame is too long');
        if (rest.length < this.#needed) break;
        this.#receive(unpack(rest.subarray(LENGTH_BYTES, this.#needed)));
      }
    } catch (error) {
      // The frame is malformed, so there is no request id to send an error to.
      warnOfFailure('Reading a message from another instance of a shared store', error);
      this.end();
    }
    this.#pieces = rest.length > 0 && !this.isEnded ? [rest] : [];
    this.#gathered = rest.length;
  }

  #receive([kind, id, content, method]: unknown[]): void {
    if (kind === Kind.call && typeof id === 'number') {
      void this.#answer(id, method, content);
      return;
    }
    const waiter = this.#waiters.get(id);
    if (!waiter) throw new RangeError('Nothing was asked');
    if (kind === Kind.result) waiter.resolve(content);
    else waiter.reject(errorOf(content as Failure));
    this.#waiters.delete(id);
    if (this.#waiters.size === 0) this.#channel.keepAlive(false);
  }

  async #answer(id: number, method: unknown, args: unknown): Promise<void> {
    try {
      this.#send([Kind.result, id, await this.#serve(method, args)]);
    } catch (error) {
      this.#send([Kind.failure, id, await failureOf(error)]);
    }
  }

  end(): void {
    if (this.isEnded) return;
    this.isEnded = true;
    this.#channel.end();
    this.#onEnd();
    for (const waiter of this.#waiters.values()) waiter.reject(new Interrupted());
    this.#waiters.clear();
  }
}
