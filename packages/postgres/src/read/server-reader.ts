import type { SliceStat, TreeId } from '@slicedb/core';
import { asBuffer, type ByteString, compareKeys, DbError, type KeyRange, sliceTable } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import { finishPrepared } from '../resolver.ts';
import type { Head } from '../schema/head.ts';
import { byteaArray, fromBytea, keyDigest, keyRest, keyStart, numberArray } from '../server/columns.ts';
import type { Row, Statement } from '../server/connection.ts';
import type { Server } from '../server/server.ts';
import { Batcher } from './batcher.ts';
import type { RawEntry, RawPage } from './pages.ts';
import {
  GET,
  type GetRow,
  MEASURE,
  type MeasureRow,
  PIECE_BYTES,
  SCAN_BACKWARD,
  SCAN_FORWARD,
  type ScanRow,
} from './queries.ts';

/** A tree in one snapshot. */
export interface TreeAt {
  tree: TreeId;
  head: Head;
}

type GetRequest = TreeAt & { key: ByteString; start: number };
type ScanRequest = TreeAt & { range: KeyRange; limit: number };

interface Answer<R> {
  rows: R[];
  applied: number;
  swept: number;
}

const getParameters = (requests: GetRequest[]): unknown[] => [
  numberArray(requests.map(({ start }) => start)),
  byteaArray(requests.map(({ key }) => keyStart(key))),
  byteaArray(requests.map(({ key }) => keyDigest(key))),
];

const scanParameters = (requests: ScanRequest[]): unknown[] => [
  numberArray(requests.map(({ limit }) => Math.min(limit, 2 ** 31 - 1))),
  ...(['gte', 'lt'] as const).flatMap((bound) =>
    [keyStart, keyRest].map((part) => byteaArray(requests.map(({ range }) => part(range[bound])))),
  ),
];

/** Reads one server's entries as they were at any version. */
export class ServerReader {
  readonly #cluster: Cluster;
  readonly #server: Server;
  readonly #gets = this.#batcher<GetRequest, GetRow>(GET, 2, getParameters);
  readonly #forward = this.#batcher<ScanRequest, ScanRow>(SCAN_FORWARD, 2, scanParameters);
  readonly #backward = this.#batcher<ScanRequest, ScanRow>(SCAN_BACKWARD, 1, scanParameters);
  readonly #measures = this.#batcher<TreeAt, MeasureRow>(MEASURE, 1, () => [
    asBuffer(sliceTable(this.#cluster.sliceCount)),
  ]);
  #catchingUp: { token: string; done: Promise<void> } | undefined;

  constructor(cluster: Cluster, server: Server) {
    this.#cluster = cluster;
    this.#server = server;
  }

  #batcher<Q extends TreeAt, R extends Row>(
    statement: Statement,
    concurrency: number,
    parameters: (requests: Q[]) => unknown[],
  ): Batcher<Q, Answer<R>> {
    return new Batcher({ concurrency, size: 512 }, async (requests) => {
      const trees = numberArray(requests.map(({ tree }) => tree));
      const versions = numberArray(requests.map(({ head }) => head.version));
      const rows = await this.#server.query<R>(statement, [trees, versions, ...parameters(requests)]);
      const byRequest = Array.from({ length: requests.length + 1 }, (): R[] => []);
      for (const row of rows) byRequest[Number(row[0])].push(row);
      const [, applied, swept] = byRequest[0][0].map(Number);
      return byRequest.slice(1).map((own) => ({ rows: own, applied, swept }));
    });
  }

  /**
   * Runs a read, and checks that the server had the snapshot's data. A commit group is committed once the coordinator
   * server has committed, so this server's share of its writes may still be only a prepared transaction. In that case
   * the reader commits the transaction and reads again.
   */
  async #ask<Q extends TreeAt, R>(batcher: Batcher<Q, Answer<R>>, request: Q): Promise<R[]> {
    const { label, position } = this.#server;
    const batch = request.head.shares[position];
    let answer = await batcher.ask(request);
    if (batch && answer.applied < batch.version) {
      await this.#catchUp(batch.token);
      answer = await batcher.ask(request);
    }
    // Unless the server has applied a batch after this snapshot, its latest batch must be the one the snapshot names.
    if (answer.applied <= request.head.version && answer.applied !== (batch?.version ?? 0)) {
      throw this.#cluster.lostCommits(this.#server);
    }
    if (answer.swept <= request.head.version) return answer.rows;
    throw new DbError(
      'DB_LOCK_DEADLOCK',
      `This snapshot or transaction lost its connection, and ${label} no longer has what it saw. Begin it again.`,
    );
  }

  /**
   * Commits a prepared transaction. Concurrent readers share one attempt, so that they do not each open a connection.
   */
  #catchUp(token: string): Promise<void> {
    if (this.#catchingUp?.token !== token) {
      const done = finishPrepared(this.#cluster, this.#server, token, 'COMMIT').finally(() => {
        if (this.#catchingUp?.done === done) this.#catchingUp = undefined;
      });
      this.#catchingUp = { token, done };
    }
    return this.#catchingUp.done;
  }

  /** Returns undefined for a missing key, and null for a tombstone, which only a load's staged tree can have. */
  async get(at: TreeAt, key: ByteString): Promise<Buffer | null | undefined> {
    const [row] = await this.#ask(this.#gets, { tree: at.tree, head: at.head, key, start: 0 });
    if (!row) return undefined;
    const [, length, , piece] = row;
    if (piece === null) return null;
    return Number(length) > PIECE_BYTES ? this.#longValue(at, key, Number(length), piece) : fromBytea(piece);
  }

  async #longValue(at: TreeAt, key: ByteString, length: number, firstPiece: string): Promise<Buffer> {
    const value = Buffer.allocUnsafeSlow(length);
    for (let start = fromBytea(firstPiece).copy(value); start < length; start += PIECE_BYTES) {
      const [row] = await this.#ask(this.#gets, { ...at, key, start });
      if (!row?.[3]) throw this.#cluster.lostCommits(this.#server);
      fromBytea(row[3]).copy(value, start);
    }
    return value;
  }

  async scan(at: TreeAt, range: KeyRange, limit: number, reverse: boolean): Promise<RawPage> {
    const rows = await this.#ask(reverse ? this.#backward : this.#forward, { ...at, range, limit });
    const entries: RawEntry[] = [];
    let bytes = 0;
    for (const [, length, bucket, piece, keyText] of rows) {
      const key = fromBytea(keyText).toString('latin1');
      let value: Buffer | undefined;
      if (piece !== null) {
        value = Number(length) > PIECE_BYTES ? await this.#longValue(at, key, Number(length), piece) : fromBytea(piece);
      }
      entries.push({ key, value, bucket: Number(bucket) });
      bytes += key.length + Number(length);
    }
    // SQL promises no order for the rows of a union.
    entries.sort((a, b) => (reverse ? compareKeys(b.key, a.key) : compareKeys(a.key, b.key)));
    return { entries, last: entries.length < limit && bytes < PIECE_BYTES };
  }

  async measure(at: TreeAt): Promise<(SliceStat & { slice: number })[]> {
    const rows = await this.#ask(this.#measures, at);
    return rows.map(([, records, bytes, slice]) => ({
      slice: Number(slice),
      records: Number(records),
      bytes: Number(bytes),
    }));
  }
}
