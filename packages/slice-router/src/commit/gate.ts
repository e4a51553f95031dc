import { CATALOG_TREE, type Change, type Hold, type Turn } from '@slicedb/core';

/** Wakes those who wait for something to change, in the order in which they came. */
export class Signal {
  #waiters: (() => void)[] = [];

  next(): Promise<void> {
    return new Promise((resolve) => this.#waiters.push(resolve));
  }

  notify(): void {
    for (const wake of this.#waiters.splice(0)) wake();
  }
}

/** Holds commits back for a transaction that runs alone, or for a load that is checking its constraints. */
export class Gate {
  readonly changed = new Signal();
  #turn: Turn | undefined;
  #hold: { owner: object; hold: Hold } | undefined;

  blocks({ turn, writes }: Change): boolean {
    if (this.#turn && this.#turn !== turn) return true;
    const hold = this.#hold?.hold;
    if (!hold) return false;
    return writes.some(
      ({ tree, value }) =>
        tree === CATALOG_TREE || hold.writes.includes(tree) || (!value && hold.deletes.includes(tree)),
    );
  }

  /** The time starts once `ready` has resolved. */
  async takeTurn(milliseconds: number, ready: () => Promise<unknown>): Promise<Turn> {
    while (this.#turn) await this.changed.next();
    let timer: NodeJS.Timeout | undefined;
    const turn: Turn = {
      release: () => {
        clearTimeout(timer);
        if (this.#turn !== turn) return;
        this.#turn = undefined;
        this.changed.notify();
      },
    };
    this.#turn = turn;
    await ready();
    timer = setTimeout(turn.release, milliseconds);
    return turn;
  }

  /** One load holds at a time. */
  async hold(owner: object, hold: Hold): Promise<void> {
    while (this.#hold && this.#hold.owner !== owner) await this.changed.next();
    this.#hold = { owner, hold };
  }

  releaseHold(owner: object): void {
    if (this.#hold?.owner !== owner) return;
    this.#hold = undefined;
    this.changed.notify();
  }
}
