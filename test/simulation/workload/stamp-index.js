// Most values in the workload contain a random number, called a stamp. Knowing which calls wrote and read each stamp
// lets the history checker prune many impossible orders.

const stampsIn = (value) => JSON.stringify(value)?.match(/(?<="stamp":)\d+/g) ?? [];
const cached = new WeakMap();

function stampsOf({ rows }) {
  if (!cached.has(rows)) cached.set(rows, new Set(rows.flatMap(([, { stamp }]) => (stamp ? String(stamp) : []))));
  return cached.get(rows);
}

function callsByStamp(calls, partOf) {
  const byStamp = new Map();
  for (const call of calls)
    for (const stamp of stampsIn(partOf(call))) byStamp.set(stamp, [...(byStamp.get(stamp) ?? []), call]);
  return byStamp;
}

const isWaiting = ({ placed }) => !placed;

export class StampIndex {
  #writers;
  #readers;
  #found;

  constructor(calls, found) {
    this.#writers = callsByStamp(calls, ({ steps }) => steps);
    this.#readers = callsByStamp(calls, ({ outcome, results }) => outcome && results);
    this.#found = new Set(stampsIn(found));
  }

  /** Returns whether any value that the call writes was read by an acknowledged call or found after recovery. */
  wasObserved({ steps }) {
    return stampsIn(steps).some((stamp) => this.#readers.has(stamp) || this.#found.has(stamp));
  }

  /**
   * Returns whether going from the state `before` to `after` permanently loses a stamp that a call not yet placed has
   * read. With `needsFound`, the stamps in the recovered state must be kept too.
   */
  losesNeededStamp(before, after, needsFound) {
    const isNeeded = (stamp) => (needsFound && this.#found.has(stamp)) || this.#readers.get(stamp)?.some(isWaiting);
    const isAnywhere = (stamp) => Object.values(after).some((table) => stampsOf(table).has(stamp));
    for (const db in before) {
      if (before[db] === after[db]) continue;
      for (const stamp of stampsOf(before[db]))
        if (isNeeded(stamp) && !isAnywhere(stamp) && !this.#writers.get(stamp)?.some(isWaiting)) return true;
    }
    return false;
  }
}
