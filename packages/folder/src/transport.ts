// How the instances of a shared store reach each other. These are interfaces so that the simulation can replace them.
import type { Directory, Host } from '@slicedb/slice-router';

/** A byte stream to another instance. It keeps the process alive only while `keepAlive(true)` is in force. */
export interface Channel {
  /** Starts delivering bytes. `onEnd` is called once, whichever side ends the channel. */
  listen(onBytes: (bytes: Buffer) => void, onEnd: () => void): void;
  /** Does nothing once the channel has ended. */
  send(bytes: Uint8Array): void;
  keepAlive(isWanted: boolean): void;
  /** Closes the channel. Bytes that were already sent may still arrive. */
  end(): void;
}

export interface Transport extends Directory {
  /** This instance's id. `isAlive(id)` is true until `leave` is called. */
  readonly id: string;
  readonly scratchDirectory: string | undefined;
  /** Connects to the owner. Returns undefined if no owner is listening. */
  call(): Promise<Channel | undefined>;
  /** Makes this instance the owner, until the host is released. Returns undefined if another instance is the owner. */
  claim(): Promise<Host | undefined>;
  /** Starts accepting connections as the owner, and returns a function that stops accepting them. */
  listen(onChannel: (channel: Channel) => void): Promise<() => void>;
  /** Removes the sockets and temporary files of instances that have died. */
  clearLeftovers(): Promise<void>;
  leave(): void;
}
