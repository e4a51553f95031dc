import { invalid } from '@slicedb/encoding';
import { AbstractSnapshot } from 'abstract-level';
import type { Environment, Snapshot } from '../index.ts';

// abstract-level's types omit the constructor's argument.
const SnapshotBase: new (options: object) => AbstractSnapshot = AbstractSnapshot;

export class LevelSnapshot extends SnapshotBase {
  readonly #env: Environment;
  readonly #snapshot: Snapshot;

  constructor(env: Environment, options: object) {
    // Take the snapshot first. If that throws, the base class must not have registered this object for closing.
    const snapshot = env.snapshot();
    super(options);
    this.#env = env;
    this.#snapshot = snapshot;
  }

  /** Returns the slicedb snapshot behind a read's `snapshot` option, or undefined if the option is not set. */
  static unwrap(env: Environment, { snapshot }: { snapshot?: AbstractSnapshot }): Snapshot | undefined {
    if (snapshot === undefined || snapshot === null) return undefined;
    if (snapshot instanceof LevelSnapshot && snapshot.#env === env) return snapshot.#snapshot;
    throw invalid('The snapshot is of another database, or from before this one was reopened. Take a new one.');
  }

  protected _close(): Promise<void> {
    return this.#snapshot.close();
  }
}
