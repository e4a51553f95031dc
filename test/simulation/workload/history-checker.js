// A black-box checker of strict serializability. It sees only when each call began and ended, what the call returned,
// and what the store holds after recovery. It searches for a serial order of the calls that produces the same results
// and the same final state on the model.
import { applySteps, brokenRules, differences, fingerprint, sameState } from './model.js';
import { SCHEMA } from './schema.js';
import { StampIndex } from './stamp-index.js';

/**
 * The limits of the searches to try, in order (see `OrderSearch`). A wrong choice may show only many calls later, after
 * every order of the calls in between has been tried. So if many calls were interrupted or slow, a search that allows
 * few guesses finds an order sooner.
 */
const SEARCHES = [
  { guesses: Number.POSITIVE_INFINITY, tries: 3000 },
  ...[0, 1, 2, 3, 5].flatMap((guesses) => [0, 3, 8].map((freeSkips) => ({ guesses, freeSkips, tries: 10_000 }))),
  ...[0, 1, 2, 3, 5].map((guesses) => ({ guesses, tries: 40_000 })),
  { guesses: Number.POSITIVE_INFINITY, tries: 200_000 },
];
const READ_ONLY_KINDS = new Set(['get', 'count', 'scan', 'scanIndex', 'backup', 'reslice', 'compact', 'setSlicing']);
/** The results of these steps do not show whether they changed anything. */
const IDEMPOTENT_KINDS = new Set(['create', 'associate', 'setRule']);

/** Returns a value as JSON, with byte arrays and long runs of one character shortened. */
export const abbreviate = (value) =>
  JSON.stringify(value, (_, part) => (part instanceof Uint8Array ? `${part.length} bytes` : part))?.replace(
    /(.)\1{30,}/g,
    (run, letter) => `${letter}*${run.length}`,
  );

/**
 * Turns a history into the calls that may have taken effect, sorted by when they ended.
 *
 * A history lists these entries in the order in which they happened:
 * - { id, mode, steps } when a call begins.
 * - { id, results } when the results of its steps are known.
 * - { id, outcome } when it is 'acknowledged' or 'refused'. A call with no outcome may or may not have committed.
 * - { id, finished } when a backup is complete. A backup is acknowledged earlier, when it takes its snapshot, and its
 *   result is its contents.
 *
 * With several processes, entries have more fields:
 * - `by` names the process that made the call.
 * - `isSynced` means that the commit must survive a power cut.
 * - `near` estimates when the call committed, because its outcome may arrive much later. It only guides the search.
 * - `isAhead` marks a read that must see every commit acknowledged before it, but that does not constrain later reads.
 */
function callsIn(history) {
  const calls = new Map();
  for (const [time, { id, results, outcome, near = time, ...begin }] of history.entries()) {
    const call = calls.get(id);
    if (begin.steps)
      calls.set(id, { id, results, outcome, ...begin, began: time, ended: history.length, near, placed: false });
    else if (results) call.results = results;
    else if (outcome) Object.assign(call, { outcome, near, ended: call.isAhead ? history.length - 0.5 : time });
  }
  // A transaction records its results before it commits, so a transaction without results has not committed.
  const mayCount = ({ mode, results, outcome }) =>
    outcome !== 'refused' && (results || mode === 'autocommit' || mode === 'standalone');
  return [...calls.values()].filter(mayCount).sort((a, b) => a.ended - b.ended || a.began - b.began);
}

/**
 * Returns a call's rank in the search, where lower ranks are tried first. Read-only calls come first, and interrupted
 * calls whose writes nobody saw come last.
 */
function rankOf({ mode, steps, outcome, near, wasObserved }) {
  if (!outcome) return wasObserved ? near : Number.MAX_SAFE_INTEGER;
  return mode === 'rollback' || steps.every(({ kind }) => READ_ONLY_KINDS.has(kind)) ? -1 : near;
}

/** A backtracking search for a serial order. It tries acknowledgement order first, which is nearly always right. */
class OrderSearch {
  /** The furthest point that any order reached, for the failure message. */
  best = { placed: -1 };
  triesLeft;
  #calls;
  #likeliestFirst;
  #found;
  #allowPrefix;
  /** A cache of failed branches. It maps the remaining calls and the state to the number of guesses that were left. */
  #deadEnds = new Map();
  #stamps;
  #guessesLeft;
  #freeSkips;

  /**
   * `tries` limits the nodes that the search visits, and `guesses` limits the unlikely choices in one order. Each of
   * these choices costs a guess:
   * - An interrupted call committed, although nobody saw its writes.
   * - A write took effect before more than `freeSkips` other writes that were acknowledged earlier.
   */
  constructor(calls, found, allowPrefix, stamps, { guesses, freeSkips = calls.length, tries }) {
    this.#freeSkips = freeSkips;
    this.#stamps = stamps;
    this.#guessesLeft = guesses;
    this.triesLeft = tries;
    this.#calls = calls;
    this.#likeliestFirst = calls.toSorted((a, b) => a.rank - b.rank || a.began - b.began);
    this.#found = found;
    this.#allowPrefix = allowPrefix;
  }

  /**
   * Returns whether `second` must come after `first`. A process's autocommit writes keep the order in which they were
   * called, if they are to the same database or to databases that foreign keys link. In key order they need only do so
   * if their steps are tied.
   */
  #mustFollow(first, second, state) {
    if (
      first.mode !== 'autocommit' ||
      second.mode !== 'autocommit' ||
      first.by !== second.by ||
      first.began > second.began
    )
      return false;
    const [a, b] = [first.steps[0].db, second.steps[0].db];
    if (first.writeOrder === 'key') return a === b && areTied(first.steps[0], second.steps[0]);
    if (a === b) return true;
    // If a foreign key was added or dropped concurrently, it is unknown whether the databases were linked.
    const overlaps = ({ began, ended }) => began < first.ended && ended > first.began;
    if (this.#calls.some((call) => call.steps[0]?.kind === 'setRule' && overlaps(call))) return false;
    return [...withDependents(a, state)].some((db) => withDependents(b, state).has(db));
  }

  #breaksWriteOrder(call, state) {
    return this.#calls.some((other) =>
      other.placed
        ? this.#mustFollow(call, other, state)
        : other !== call && other.outcome && this.#mustFollow(other, call, state),
    );
  }

  /**
   * Returns whether the order so far, which has `placed` calls and results in `state`, can be completed. `wasExplained`
   * is true if a prefix of the order has already produced the recovered state.
   */
  extend(state, placed, wasExplained) {
    const waiting = this.#calls.filter((call) => !call.placed);
    const due = waiting[0]?.outcome ? waiting[0] : undefined;
    const explained = wasExplained || ((this.#allowPrefix || !due) && sameState(state, this.#found));
    if (explained && !due) return true;
    if (placed > this.best.placed) this.best = { placed, state, due };
    if (--this.triesLeft < 0) return false;

    const place = () => `${waiting.map(({ id }) => id)} ${explained}`;
    if (this.#deadEnds.size > 0 && this.#deadEnds.get(place())?.get(fingerprint(state)) >= this.#guessesLeft)
      return false;
    let skipped = 0;
    for (const call of this.#likeliestFirst) {
      if (call.placed) continue;
      const isFarAhead = call.outcome && call.rank >= 0 && skipped++ > this.#freeSkips && call !== due;
      if (due && call.began > due.ended) continue;
      const guesses = isFarAhead || !(call.outcome || call.wasObserved) ? 1 : 0;
      if (guesses > this.#guessesLeft) continue;
      const queued = call.mode === 'autocommit';
      if (queued && this.#breaksWriteOrder(call, state)) continue;
      const after = applySteps(state, call.steps, call.results);
      if (!after) continue;
      const next = call.mode === 'rollback' ? state : after;
      // An interrupted call that would change nothing here can be left out of the order.
      if (next === state && !call.outcome) continue;
      call.placed = true;
      this.#guessesLeft -= guesses;
      const mustSurvive = call.isSynced && call.outcome && explained && !sameState(state, next);
      const stillExplained = explained && !mustSurvive;
      const succeeded =
        !this.#stamps.losesNeededStamp(state, next, !stillExplained) && this.extend(next, placed + 1, stillExplained);
      call.placed = false;
      this.#guessesLeft += guesses;
      if (succeeded) return true;
      if (this.triesLeft < 0) return false;
      // If a call fits here and is known to change nothing, placing it later cannot help.
      if (next === state && !queued && !call.steps.some(({ kind }) => IDEMPOTENT_KINDS.has(kind))) break;
    }
    this.#deadEnds.set(place(), (this.#deadEnds.get(place()) ?? new Map()).set(fingerprint(state), this.#guessesLeft));
    return false;
  }
}

/** Returns whether two steps on one database share a key. A step that names no key shares all. */
function areTied(a, b) {
  if (a.kind === 'deleteListed' || b.kind === 'deleteListed') return false;
  const rangeOf = ({ kind, key, gte = key, lte = key }) =>
    kind === 'truncate' || gte === undefined ? undefined : { gte, lte };
  const [first, second] = [a, b].map(rangeOf);
  if (!first || !second) return true;
  return first.gte <= first.lte && second.gte <= second.lte && first.gte <= second.lte && second.gte <= first.lte;
}

/** Returns a database and all databases that refer to it through foreign keys, directly or indirectly. */
function withDependents(db, state) {
  const reach = new Set([db]);
  const refersTo = (child, parent) =>
    Object.entries(state[child].indexes).some(
      ([index, rule]) => rule && SCHEMA[child].indexes[index].parent === parent,
    );
  for (const parent of reach) for (const child in state) if (refersTo(child, parent)) reach.add(child);
  return reach;
}

function describeFailure({ state, due }, found) {
  if (due) {
    const named = due.mode === 'backup' ? Object.keys(state) : new Set(due.steps.map(({ db }) => db));
    const tables = [...named].map((db) => `  ${db}: ${abbreviate(state[db])}`);
    const call = `No serial order explains what call ${due.id} saw:\n  ${abbreviate(due)}`;
    return `${call}\nThe model has\n${tables.join('\n')}`;
  }
  const lines = differences(state, found).map(
    (db) => `${db}\n  model ${abbreviate(state[db])}\n  store ${abbreviate(found[db])}`,
  );
  return `The recovered store is not what the calls could have left. The closest order differs in\n${lines.join('\n')}`;
}

function checkSliceCount(calls, before, found) {
  const reslices = calls.filter(({ steps }) => steps[0]?.kind === 'reslice');
  const lastBegun = Math.max(-1, ...reslices.map(({ outcome, began }) => (outcome ? began : -1)));
  const possible = reslices.filter(({ ended }) => ended > lastBegun).map(({ steps }) => steps[0].count);
  if (lastBegun < 0) possible.push(before);
  if (!possible.includes(found)) throw new Error(`The store has ${found} slices, not ${possible.join(' or ')}.`);
}

/**
 * Throws unless a serial order of the history leads from `before` to `found`. Both are { state, slices }: `before` from
 * the start of the history, and `found` from after recovery. With `allowPrefix`, the newest acknowledged commits may be
 * lost, unless they are marked `isSynced`.
 */
export function checkHistory(before, history, found, allowPrefix) {
  for (const db in found.state) {
    const [broken] = brokenRules(found.state, db);
    if (broken) throw new Error(`The recovered database ${db} breaks a rule (${broken}): ${abbreviate(found.state)}`);
  }
  const calls = callsIn(history);
  checkSliceCount(calls, before.slices, found.slices);
  const stamps = new StampIndex(calls, found.state);
  for (const call of calls) {
    call.wasObserved = !call.outcome && stamps.wasObserved(call);
    call.rank = rankOf(call);
  }
  let search;
  for (const limits of SEARCHES) {
    search = new OrderSearch(calls, found.state, allowPrefix, stamps, limits);
    if (search.extend(before.state, 0, false)) return;
    if (search.triesLeft >= 0 && limits.guesses > calls.length) break;
  }
  throw new Error(
    (search.triesLeft < 0 ? 'The search reached its limit. ' : '') + describeFailure(search.best, found.state),
  );
}
