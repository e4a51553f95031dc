import { ReadOnlyBackend, type View, type ViewKind } from '@slicedb/core';
import type { Replica } from './replica.ts';

/** A read-only instance of a store that others may be writing. It takes no lock, so it never blocks a writer. */
export class ReplicaBackend extends ReadOnlyBackend {
  readonly shared = true;
  readonly #replica: Replica;

  constructor(replica: Replica) {
    super();
    this.#replica = replica;
  }

  get sliceCount(): number {
    return this.#replica.sliceCount;
  }

  view(kind: ViewKind): View {
    return this.#replica.view(kind);
  }

  verify(): Promise<string[]> {
    return this.#replica.verify();
  }

  async close(): Promise<void> {
    this.#replica.close();
  }
}
