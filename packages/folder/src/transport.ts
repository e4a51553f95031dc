// What an opening of a shared store needs of the world, beyond reading. A simulation can stand in for all of it.
import type { Directory, Host } from '@slicedb/slice-router';

/** A stream of bytes to another opening. It keeps the process alive only when asked to. */
export interface Channel {
  /** Nothing is delivered before this. `onEnd` comes once, whichever side has ended it. */
  listen(onBytes: (bytes: Buffer) => void, onEnd: () => void): void;
  /** Does nothing after the end. */
  send(bytes: Uint8Array): void;
  keepAlive(isWanted: boolean): void;
  /** What has been sent may still arrive. */
  end(): void;
}

export interface Transport extends Directory {
  /** Of this opening. It is alive until `leave`. */
  readonly id: string;
  readonly scratchDirectory: string | undefined;
  /** A channel to the owner, unless none is listening. */
  call(): Promise<Channel | undefined>;
  /** Makes this opening the owner, unless another is. Releasing the host ends that. */
  claim(): Promise<Host | undefined>;
  /** For the owner. It gives the way to stop. */
  listen(onChannel: (channel: Channel) => void): Promise<() => void>;
  /** Removes the files of openings that have died. */
  clearLeftovers(): Promise<void>;
  leave(): void;
}
