import type { Socket } from 'node:net';
import type { Directory } from '@slicedb/slice-router';

/** An instance that has joined a shared store. Its scratch folder has the instance's id as its name. */
export interface Member extends Directory {
  readonly scratchDirectory: string;
}

/** Where the owner of a shared store accepts connections, from those who may write the store and nobody else. */
export interface Endpoint {
  /** Returns undefined if no owner can be reached at the moment. Throws EACCES or EPERM if `client` may not write. */
  connect(client: Member): Promise<Socket | undefined>;
  /** Returns a function that stops accepting connections. */
  listen(owner: Member, onSocket: (socket: Socket) => void): Promise<() => void>;
}
