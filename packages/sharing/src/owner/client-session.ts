import {
  type Cancel,
  Interrupted,
  ignore,
  type MaybePromise,
  type PriorityLease,
  type Progress,
  timers,
} from '@slicedb/core';
import { DbError, readBatch } from '@slicedb/encoding';
import type { Channel } from '@slicedb/folder';
import type { RemoteChange, Router } from '@slicedb/slice-router';
import { malformed } from '../rpc/checks.ts';
import { Connection } from '../rpc/connection.ts';
import {
  type Arguments,
  type Callbacks,
  hello,
  type PackedChange,
  PROTOCOL_VERSION,
  REQUESTS,
  type Request,
  type Result,
  unpackLock,
  unpackReads,
  unpackWrites,
} from '../rpc/protocol.ts';
import { ClientLoad } from './client-load.ts';
import { type TokenTable, tokenEntry } from './token-table.ts';

/**
 * A client that holds a priority lease or a load is pinged, and is disconnected if it stays silent for too many ping
 * intervals. The client may only have been busy, so its limit doubles after each such disconnection.
 */
const PING_MS = 500;
const SILENT_PINGS = { first: 6, most: 240 };

const MAX_UNANSWERED = 64;

/** What a client's session needs from the owner. */
export interface OwnerServices {
  readonly router: Router;
  readonly tokenTable: TokenTable;
  readonly silences: Map<string, number>;
  joined(session: ClientSession): void;
  left(session: ClientSession): void;
  /** Makes the owner's `close` wait for the work. */
  track(work: Promise<unknown>): void;
  /** Runs long work that cannot be cancelled, such as a reslice. A closing owner serves clients until the work ends. */
  runToCompletion(work: () => Promise<void>): Promise<void>;
}

type Handlers = { [R in Request]: (args: Arguments<R>) => MaybePromise<Result<R>> };

const isRequest = (method: unknown): method is Request => typeof method === 'string' && Object.hasOwn(REQUESTS, method);

/**
 * The owner's side of one client's connection. When the connection ends, the client's leases, loads and waiting commits
 * end too.
 */
export class ClientSession {
  sender: string | undefined;
  readonly #owner: OwnerServices;
  readonly #connection: Connection;
  readonly #leases = new Map<number, PriorityLease>();
  readonly #loads = new Map<number, ClientLoad>();
  #hasOurVersion = false;
  #cancelWatch: Cancel | undefined;

  constructor(channel: Channel, owner: OwnerServices) {
    this.#owner = owner;
    const serve = (method: unknown, args: unknown): unknown => this.#serve(method, args);
    this.#connection = new Connection(channel, serve, () => this.#ended(), false);
  }

  start(): void {
    this.#connection.start();
  }

  end(): void {
    this.#connection.end();
  }

  #ended(): void {
    this.#cancelWatch?.();
    for (const lease of this.#leases.values()) lease.release();
    for (const load of this.#loads.values()) this.#owner.track(load.close());
    this.#owner.left(this);
  }

  #greet(version: number): void {
    this.#hasOurVersion = version === PROTOCOL_VERSION;
    if (this.#hasOurVersion) return;
    throw new DbError(
      'DB_VERSION_MISMATCH',
      `The store is shared by a slicedb of protocol version ${PROTOCOL_VERSION}, and this one has version ${version}. ` +
        'Use one version in all processes.',
    );
  }

  #serve(method: unknown, args: unknown): unknown {
    if (method === 'hello') return this.#greet(hello(args).version);
    if (!this.#hasOurVersion || !isRequest(method)) return malformed('a greeting or a known name');
    if ((method === 'join') !== (this.sender === undefined)) return malformed('one sender');
    const result: unknown = Reflect.apply(this.#handlers[method], undefined, [REQUESTS[method](args)]);
    if (result instanceof Promise && method !== 'commit') this.#owner.track(result);
    return result;
  }

  readonly #handlers: Handlers = {
    join: ({ sender }) => {
      this.sender = sender;
      this.#owner.joined(this);
    },
    commit: async (change) => (await this.#owner.router.commit(this.#unpack(change))).durable,
    hasCommitted: (token) => this.#owner.tokenTable.hasCommitted(String(this.sender), token),
    allocateTree: () => this.#owner.tokenTable.allocateTree(),
    takeTurn: async ({ id, milliseconds, reads, written, width }) => {
      const lease = await this.#owner.router.acquireLease(milliseconds, {
        reads: reads.map(unpackReads),
        written: [...readBatch(written)],
        width,
      });
      this.#keep(this.#leases, id, lease, lease.release);
    },
    endTurn: ({ id }) => {
      this.#leases.get(id)?.release();
      this.#leases.delete(id);
      this.#stopWatchIfIdle();
    },
    compact: () => this.#owner.runToCompletion(() => this.#owner.router.compact()),
    reslice: ({ id, count, wantsProgress }) =>
      this.#owner.runToCompletion(() =>
        this.#owner.router.reslice(count, wantsProgress ? this.#progressOf(id) : undefined),
      ),
    startLoad: async ({ id }) => {
      const load = new ClientLoad(await this.#owner.router.startLoad());
      this.#keep(this.#loads, id, load, () => this.#owner.track(load.close()));
      return load.sliceCount;
    },
    add: ({ id, parts, lineOffset }) => this.#load(id).add(parts, lineOffset),
    hold: ({ id, hold }) => this.#load(id).lockTables(unpackLock(hold)),
    reserve: ({ id, hold }) => this.#load(id).reserve(unpackLock(hold)),
    isReserved: ({ id, hold }) => this.#load(id).isReserved(unpackLock(hold)),
    watch: ({ id }) => this.#load(id).watch(),
    takeLogged: ({ id, round, kind }) => this.#load(id).takeLogged(round, kind),
    syncStages: ({ id }) => this.#load(id).syncStages(),
    blockWrites: ({ id }) => this.#load(id).blockWrites(),
    lockKeys: ({ id, round, locks }) => this.#load(id).lockKeys(round, unpackReads(locks)),
    stage: ({ id, stage }) =>
      this.#load(id).stage({ ...stage, tree: stage.tree }, (findings) => this.#callBack('step', { id, findings })),
    previewGet: ({ id, tree, key, bucket }) => this.#load(id).inPreview((view) => view.get(tree, key, bucket)),
    previewScan: ({ id, tree, range, options }) =>
      this.#load(id).inPreview((view) => {
        const { entries, last } = view.scan(tree, range, options);
        return { entries: entries.map(({ key, bucket, value }) => ({ key, bucket, value })), last };
      }),
    previewMeasure: ({ id, tree }) => this.#load(id).inPreview((view) => view.measure(tree)),
    commitLoad: ({ id, change }) => this.#load(id).commit(this.#unpack(change)),
    endLoad: ({ id }) => {
      const load = this.#load(id);
      this.#loads.delete(id);
      this.#stopWatchIfIdle();
      return load.close();
    },
  };

  #load(id: number): ClientLoad {
    return this.#loads.get(id) ?? malformed('a load that has begun');
  }

  #unpack({
    round: group,
    reads,
    writes,
    droppedTrees,
    turn: lease,
    patience,
    sync,
    receipt: token,
  }: PackedChange): RemoteChange {
    const mutations = unpackWrites(writes);
    mutations.push(tokenEntry(String(this.sender), token));
    return {
      group,
      reads: unpackReads(reads),
      writes: mutations,
      droppedTrees,
      lease: lease === undefined ? undefined : this.#leases.get(lease),
      patience,
      sync,
      isWithdrawn: () => this.#connection.isEnded,
    };
  }

  async #callBack<C extends keyof Callbacks>(name: C, args: Callbacks[C]): Promise<void> {
    await this.#connection.call(name, args);
  }

  /**
   * Forwards a reslice's progress without waiting for the client. If the client's callback throws or the client is
   * gone, the next report throws, which stops the reslice.
   */
  #progressOf(id: number): Progress {
    let failure: { error: unknown } | undefined;
    let unanswered = 0;
    return (state) => {
      if (failure) throw failure.error;
      if (unanswered >= MAX_UNANSWERED && state.done !== state.total) return;
      unanswered++;
      this.#callBack('progress', { id, state }).then(
        () => unanswered--,
        (error: unknown) => {
          failure = { error };
        },
      );
    };
  }

  /** Records a lease or load that has just been granted, or releases it if the connection ended during the wait. */
  #keep<T>(kept: Map<number, T>, id: number, thing: T, release: () => void): void {
    if (this.#connection.isEnded || kept.has(id)) {
      release();
      throw new Interrupted();
    }
    kept.set(id, thing);
    if (!this.#cancelWatch) this.#watch(0);
  }

  #stopWatchIfIdle(): void {
    if (this.#leases.size + this.#loads.size > 0) return;
    this.#cancelWatch?.();
    this.#cancelWatch = undefined;
  }

  /**
   * Disconnects the client if it stays silent. This counts ping intervals and not elapsed time, so that a pause of the
   * owner does not count against the client.
   */
  #watch(silentPings: number): void {
    const { silences } = this.#owner;
    const sender = String(this.sender);
    const received = this.#connection.bytesReceived;
    const check = (): void => {
      const silent = received === this.#connection.bytesReceived ? silentPings + 1 : 0;
      const earlier = silences.get(sender) ?? 0;
      if (silent < Math.min(SILENT_PINGS.first * 2 ** earlier, SILENT_PINGS.most)) {
        if (silent <= 1) this.#callBack('ping', undefined).catch(ignore);
        this.#watch(silent);
        return;
      }
      silences.set(sender, earlier + 1);
      this.end();
    };
    // The timer keeps the process alive, because the owner's own writes may be waiting for the client's lease or load.
    this.#cancelWatch = timers.after(PING_MS, check);
  }
}
