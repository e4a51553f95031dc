import type { View } from '../backend/backend.ts';
import type { MaybePromise } from '../task.ts';

const forgotten = new FinalizationRegistry<MaybePromise<View>>(release);

function release(view: MaybePromise<View>): void {
  // If the view could not be opened, the reader has already been given that error.
  if (view instanceof Promise) view.then(release, () => {});
  else view.release();
}

/** A view that is opened on first use, and released by `release` or by garbage collection. */
export class LazyView {
  readonly #open: () => MaybePromise<View>;
  #view: MaybePromise<View> | undefined;

  constructor(open: () => MaybePromise<View>) {
    this.#open = open;
  }

  get(): MaybePromise<View> {
    if (!this.#view) {
      this.#view = this.#open();
      forgotten.register(this, this.#view, this);
    }
    return this.#view;
  }

  release(): void {
    if (this.#view && forgotten.unregister(this)) release(this.#view);
  }
}
