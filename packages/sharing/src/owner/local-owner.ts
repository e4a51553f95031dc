import {
  type Change,
  type Contention,
  PendingWork,
  type PriorityLease,
  type Progress,
  SerialQueue,
  type TreeId,
  warnOfFailure,
} from '@slicedb/core';
import type { Transport } from '@slicedb/folder';
import type { Proposal, Router } from '@slicedb/slice-router';
import { SliceView } from '@slicedb/slice-router';
import type { IdempotencyToken } from '../rpc/protocol.ts';
import { ClientSession, type OwnerServices } from './client-session.ts';
import type { Owner, OwnersLoader } from './owner.ts';
import { TokenTable } from './token-table.ts';

/** The owner role, when this instance has it. It commits this instance's changes, and serves the clients. */
export class LocalOwner implements Owner, OwnerServices {
  readonly isLost = false;
  readonly router: Router;
  readonly tokenTable: TokenTable;
  readonly #transport: Transport;
  readonly #sync: boolean;
  readonly #sessions = new Set<ClientSession>();
  /** How often each client has been disconnected for missing pings. */
  readonly silences = new Map<string, number>();
  readonly #pending = new PendingWork();
  readonly #sweeps = new SerialQueue();
  readonly #longWork = new PendingWork();
  #closing: Promise<void> | undefined;
  #stopListening: (() => void) | undefined;
  #abandoned: Promise<void> | undefined;

  /** Starts serving clients. If that fails, it closes `router`, the coordinator. */
  static async start(router: Router, transport: Transport, sync: boolean): Promise<LocalOwner> {
    try {
      const owner = new LocalOwner(router, transport, sync);
      await owner.#listen();
      return owner;
    } catch (error) {
      await router.close();
      throw error;
    }
  }

  private constructor(router: Router, transport: Transport, sync: boolean) {
    this.router = router;
    this.tokenTable = new TokenTable(router);
    this.#transport = transport;
    this.#sync = sync;
  }

  async #listen(): Promise<void> {
    const { slices } = this.router.parts;
    const stop = await this.#transport.listen((channel) => {
      const session = new ClientSession(channel, this);
      this.#sessions.add(session);
      session.start();
    });
    this.#stopListening = stop;
    const { onFailure } = slices;
    const resign = (): void => {
      // Clients are disconnected before their commits fail, so that they ask the next owner for the real outcome.
      this.#dropAll();
      this.#abandoned = slices.abandon();
    };
    slices.onFailure = (failure) => {
      resign();
      onFailure(failure);
    };
    if (slices.failed) resign();
    this.#sweep();
  }

  #dropAll(): void {
    this.#stopListening?.();
    this.#stopListening = undefined;
    for (const session of this.#sessions) session.end();
  }

  #sweep(): void {
    const isConnected = (sender: string): boolean => [...this.#sessions].some((session) => session.sender === sender);
    const isGone = async (sender: string): Promise<boolean> =>
      !isConnected(sender) && !(await this.#transport.isAlive(sender));
    // Leftovers only take up space until the next sweep, so a failure is only a warning.
    const warn = (error: unknown): void =>
      warnOfFailure(`Cleaning up after the closed instances of the store ${this.#transport.name}`, error);
    const sweep = (): Promise<unknown> =>
      Promise.all([this.tokenTable.sweep(isGone).catch(warn), this.#transport.clearLeftovers().catch(warn)]);
    if (this.#stopListening) this.track(Promise.resolve(this.#sweeps.enter(sweep)));
  }

  joined(session: ClientSession): void {
    for (const other of this.#sessions) if (other !== session && other.sender === session.sender) other.end();
  }

  left(session: ClientSession): void {
    this.#sessions.delete(session);
    if (session.sender !== undefined) this.#sweep();
  }

  track(work: Promise<unknown>): void {
    this.#pending.add(work);
  }

  async runToCompletion(work: () => Promise<void>): Promise<void> {
    // A closing owner disconnects the client instead of answering, and the client then asks the next owner.
    if (this.#closing) return this.#closing;
    await this.#longWork.add(work());
  }

  /**
   * A transaction that began before this instance became the owner read from a replica, whose sequence numbers mean
   * nothing to the coordinator. Its change is therefore validated by commit group, as a client's change is.
   */
  #proposal(change: Change): Proposal {
    const group = change.view instanceof SliceView ? change.view.group : undefined;
    return group === undefined ? change : { ...change, group, sync: this.#sync, isWithdrawn: () => false };
  }

  async commit(change: Change): Promise<void> {
    await (await this.router.commit(this.#proposal(change))).durable;
  }

  hasCommitted(token: IdempotencyToken): Promise<boolean> {
    return this.tokenTable.hasCommitted(this.#transport.id, token);
  }

  allocateTree(): Promise<TreeId> {
    return this.tokenTable.allocateTree();
  }

  acquireLease(milliseconds: number, contention: Contention): Promise<PriorityLease> {
    return this.router.acquireLease(milliseconds, contention);
  }

  async startLoad(): Promise<OwnersLoader> {
    const loader = await this.router.startLoad();
    return {
      sliceCount: loader.sliceCount,
      threads: loader.threads,
      online: loader.online,
      isLost: () => false,
      add: (parts, lineOffset) => loader.add(parts, lineOffset),
      lockTables: (tableLock) => loader.lockTables(tableLock),
      stage: (stage, onStep) => loader.stage(stage, onStep),
      preview: () => loader.preview(),
      commit: async (change) => (await loader.commit(this.#proposal(change))).durable,
      close: () => loader.close(),
    };
  }

  compact(): Promise<void> {
    return this.router.compact();
  }

  reslice(count: number, onProgress: Progress | undefined): Promise<void> {
    return this.router.reslice(count, onProgress);
  }

  async close(): Promise<void> {
    this.#closing = this.#longWork.ended().then(() => this.#dropAll());
    await this.#closing;
    while (!this.#pending.isEmpty) await this.#pending.ended();
    await this.#abandoned;
    await this.router.close();
  }
}
