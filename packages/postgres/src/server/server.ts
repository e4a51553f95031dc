import { DbError, hasCode, invalid, isError } from '@slicedb/encoding';
import { malformedUrl } from './address.ts';
import { Connection, type Driver, type Row, type Statement } from './connection.ts';
import { checkSessionsAreOwn, configure } from './session.ts';

const MAX_IDLE = 6;

/**
 * One server and its connection pool. The pool has no upper limit, so callers cannot deadlock waiting for a connection.
 * It stays small because each component runs only a few statements at once, and a view holds no connection.
 */
export class Server {
  readonly position: number;
  readonly label: string;
  /** Once this is set, each new connection checks that the address still leads to the same part of this store. */
  storeId: string | undefined;
  readonly #driver: Driver;
  readonly #url: string;
  readonly #stallTimeout: number;
  #idle: Connection[] = [];
  #probing: Promise<boolean> | undefined;
  #closed = false;

  constructor(driver: Driver, url: string, position: number, stallTimeout: number) {
    this.position = position;
    this.#driver = driver;
    this.#url = url;
    this.#stallTimeout = stallTimeout;
    this.label = this.#newConnection(false).label;
  }

  /** The driver parses the URL, and reads any certificate file that it names, for each new connection. */
  #newConnection(pipelined: boolean): Connection {
    try {
      return new Connection(this.#driver, this.#url, pipelined);
    } catch (error) {
      if (!(isError(error) && 'path' in error)) throw malformedUrl(this.position);
      throw invalid(`URL ${this.position + 1} names a file that cannot be read: ${error.message}.`);
    }
  }

  async #dial(pipelined: boolean): Promise<Connection> {
    if (this.#closed) throw invalid('The store is closed.');
    const connection = this.#newConnection(pipelined);
    await connection.connect();
    connection.watch(this.#stallTimeout / 2, () => {
      this.#probing ??= this.#probe().finally(() => {
        this.#probing = undefined;
      });
      return this.#probing;
    });
    return connection;
  }

  checkSessions(): Promise<void> {
    return checkSessionsAreOwn(() => this.#dial(false));
  }

  /** Opens a connection outside the pool. The caller must close it. */
  async connect(pipelined: boolean): Promise<Connection> {
    const connection = await this.#dial(pipelined);
    await configure(connection, this.#stallTimeout);
    if (this.storeId === undefined) return connection;
    const [row] = await connection.query('SELECT id, position FROM slicedb.store');
    if (row?.[0] === this.storeId && Number(row[1]) === this.position) return connection;
    await connection.close();
    throw new DbError('DB_VERIFY_BAD', `${this.label} no longer holds its part of the store that was opened.`);
  }

  /** Returns whether the server responds to a new connection. Rejecting the login counts as a response. */
  async #probe(): Promise<boolean> {
    const connection = this.#newConnection(false);
    const answers = await connection.connect().then(
      () => true,
      (error: unknown) => !hasCode(error, 'DB_UNAVAILABLE'),
    );
    void connection.close();
    return answers;
  }

  async borrow(): Promise<Connection> {
    this.#idle = this.#idle.filter(({ broken }) => !broken);
    return this.#idle.pop() ?? this.connect(true);
  }

  giveBack(connection: Connection): void {
    if (this.#closed || this.#idle.length >= MAX_IDLE) void connection.close();
    else this.#idle.push(connection);
  }

  async use<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = await this.borrow();
    try {
      return await work(connection);
    } catch (error) {
      void connection.close();
      throw error;
    } finally {
      this.giveBack(connection);
    }
  }

  query<R extends Row = string[]>(statement: Statement, values?: unknown[]): Promise<R[]> {
    return this.use((connection) => connection.query<R>(statement, values));
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#idle.splice(0).map((connection) => connection.close()));
  }
}
