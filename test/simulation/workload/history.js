// Judges an opening from the outside alone: by when each call began and ended, what it gave, and what the store holds
// after recovery. There must be one serial order of the calls that explains all of that on the model.
import { applySteps, brokenRules, differences, fingerprint, sameState } from './model.js';
import { SCHEMA } from './schema.js';
import { Traces } from './traces.js';

/**
 * A wrong turn may show only many calls later, behind all orders of those between. So where many calls were cut off or
 * waited long, an order is found sooner by allowing few guesses.
 */
const SEARCHES = [
  { guesses: Number.POSITIVE_INFINITY, tries: 3000 },
  ...[0, 1, 2, 3, 5].flatMap((guesses) => [0, 3, 8].map((freeLeap) => ({ guesses, freeLeap, tries: 10_000 }))),
  ...[0, 1, 2, 3, 5].map((guesses) => ({ guesses, tries: 40_000 })),
  { guesses: Number.POSITIVE_INFINITY, tries: 200_000 },
];
const CHANGING_NOTHING = new Set(['get', 'count', 'scan', 'scanIndex', 'backup', 'reslice', 'compact', 'setSlicing']);
/** Their results do not tell whether they changed anything. */
const MAKING_UNLESS_THERE = new Set(['create', 'associate', 'setRule']);

/** JSON, with long keys and values cut short. */
export const brief = (value) =>
  JSON.stringify(value, (_, part) => (part instanceof Uint8Array ? `${part.length} bytes` : part))?.replace(
    /(.)\1{30,}/g,
    (run, letter) => `${letter}*${run.length}`,
  );

/**
 * A journal lists, as they happened: { id, mode, steps } when a call begins, { id, results } once those are known, and
 * { id, outcome } when it has been acknowledged or refused. A call without an outcome may or may not have committed.
 * A backup is acknowledged when it takes its moment, and has { id, finished } later. Its result is what it holds.
 * Among several processes, a call also says `by` which it was made, and with `isSynced` that it must outlast a power cut.
 * An outcome may then come long after its commit, so it tells `near` which moment to look first. A read that `isAhead`
 * must show all that was acknowledged before it, but binds no later read.
 */
function callsIn(journal) {
  const calls = new Map();
  for (const [time, { id, results, outcome, near = time, ...begin }] of journal.entries()) {
    const call = calls.get(id);
    if (begin.steps)
      calls.set(id, { id, results, outcome, ...begin, began: time, ended: journal.length, near, placed: false });
    else if (results) call.results = results;
    else if (outcome) Object.assign(call, { outcome, near, ended: call.isAhead ? journal.length - 0.5 : time });
  }
  // A transaction notes its results before it commits.
  const mayCount = ({ mode, results, outcome }) =>
    outcome !== 'refused' && (results || mode === 'call' || mode === 'job');
  return [...calls.values()].filter(mayCount).sort((a, b) => a.ended - b.ended || a.began - b.began);
}

/** A call that changes nothing goes to the first place where it fits. */
function rankOf({ mode, steps, outcome, near, hasLeftTrace }) {
  if (!outcome) return hasLeftTrace ? near : Number.MAX_SAFE_INTEGER;
  return mode === 'rollback' || steps.every(({ kind }) => CHANGING_NOTHING.has(kind)) ? -1 : near;
}

/** Tries the order of the acknowledgements first, which is nearly always right. */
class OrderSearch {
  /** The furthest that any order came, for the report. */
  best = { placed: -1 };
  triesLeft;
  #calls;
  #likeliestFirst;
  #found;
  #prefixWillDo;
  /** By place and state, with how many guesses left it was tried. */
  #deadEnds = new Map();
  #traces;
  #guessesLeft;
  #freeLeap;

  /**
   * It is a guess that a call with neither an outcome nor a trace committed, and that a write came before more than
   * `freeLeap` others that were answered earlier.
   */
  constructor(calls, found, prefixWillDo, traces, { guesses, freeLeap = calls.length, tries }) {
    this.#freeLeap = freeLeap;
    this.#traces = traces;
    this.#guessesLeft = guesses;
    this.triesLeft = tries;
    this.#calls = calls;
    this.#likeliestFirst = calls.toSorted((a, b) => a.rank - b.rank || a.began - b.began);
    this.#found = found;
    this.#prefixWillDo = prefixWillDo;
  }

  /** Writes without a transaction keep the order of the calls, where they could affect each other. */
  #mustFollow(first, second, state) {
    if (first.mode !== 'call' || second.mode !== 'call' || first.by !== second.by || first.began > second.began)
      return false;
    const [a, b] = [first.steps[0].db, second.steps[0].db];
    if (a === b) return true;
    // Which keys linked the two when they were called is not known if one came or went meanwhile.
    const overlaps = ({ began, ended }) => began < first.ended && ended > first.began;
    if (this.#calls.some((call) => call.steps[0]?.kind === 'setRule' && overlaps(call))) return false;
    return [...reachOf(a, state)].some((db) => reachOf(b, state).has(db));
  }

  #isOutOfTurn(call, state) {
    return this.#calls.some((other) =>
      other.placed
        ? this.#mustFollow(call, other, state)
        : other !== call && other.outcome && this.#mustFollow(other, call, state),
    );
  }

  extend(state, placed, passedFound) {
    const waiting = this.#calls.filter((call) => !call.placed);
    const due = waiting[0]?.outcome ? waiting[0] : undefined;
    const explained = passedFound || ((this.#prefixWillDo || !due) && sameState(state, this.#found));
    if (explained && !due) return true;
    if (placed > this.best.placed) this.best = { placed, state, due };
    if (--this.triesLeft < 0) return false;

    const place = () => `${waiting.map(({ id }) => id)} ${explained}`;
    if (this.#deadEnds.size > 0 && this.#deadEnds.get(place())?.get(fingerprint(state)) >= this.#guessesLeft)
      return false;
    let leap = 0;
    for (const call of this.#likeliestFirst) {
      if (call.placed) continue;
      const isFarAhead = call.outcome && call.rank >= 0 && leap++ > this.#freeLeap && call !== due;
      if (due && call.began > due.ended) continue;
      const guesses = isFarAhead || !(call.outcome || call.hasLeftTrace) ? 1 : 0;
      if (guesses > this.#guessesLeft) continue;
      const queued = call.mode === 'call';
      if (queued && this.#isOutOfTurn(call, state)) continue;
      const after = applySteps(state, call.steps, call.results);
      if (!after) continue;
      const next = call.mode === 'rollback' ? state : after;
      // Nothing needs a call that was cut off and would change nothing here.
      if (next === state && !call.outcome) continue;
      call.placed = true;
      this.#guessesLeft -= guesses;
      const mustLast = call.isSynced && call.outcome && explained && !sameState(state, next);
      const stillExplained = explained && !mustLast;
      const succeeded =
        !this.#traces.areLost(state, next, !stillExplained) && this.extend(next, placed + 1, stillExplained);
      call.placed = false;
      this.#guessesLeft += guesses;
      if (succeeded) return true;
      if (this.triesLeft < 0) return false;
      // A call that is known to have changed nothing gains nothing from a later place.
      if (next === state && !queued && !call.steps.some(({ kind }) => MAKING_UNLESS_THERE.has(kind))) break;
    }
    this.#deadEnds.set(place(), (this.#deadEnds.get(place()) ?? new Map()).set(fingerprint(state), this.#guessesLeft));
    return false;
  }
}

/** A database and all that refer to it, at any remove. */
function reachOf(db, state) {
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
    const tables = [...named].map((db) => `  ${db}: ${brief(state[db])}`);
    return `No serial order explains what call ${due.id} saw:\n  ${brief(due)}\nThe model has\n${tables.join('\n')}`;
  }
  const lines = differences(state, found).map(
    (db) => `${db}\n  model ${brief(state[db])}\n  store ${brief(found[db])}`,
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
 * `before` and `found` are { state, slices }, from the start of the journal and from after recovery. With
 * `prefixWillDo`, the newest commits may be lost, though they were acknowledged, unless they are `isSynced`.
 */
export function checkHistory(before, journal, found, prefixWillDo) {
  for (const db in found.state) {
    const [broken] = brokenRules(found.state, db);
    if (broken) throw new Error(`The recovered database ${db} breaks a rule (${broken}): ${brief(found.state)}`);
  }
  const calls = callsIn(journal);
  checkSliceCount(calls, before.slices, found.slices);
  const traces = new Traces(calls, found.state);
  for (const call of calls) {
    call.hasLeftTrace = !call.outcome && traces.show(call);
    call.rank = rankOf(call);
  }
  let search;
  for (const limits of SEARCHES) {
    search = new OrderSearch(calls, found.state, prefixWillDo, traces, limits);
    if (search.extend(before.state, 0, false)) return;
    if (search.triesLeft >= 0 && limits.guesses > calls.length) break;
  }
  throw new Error(
    (search.triesLeft < 0 ? 'The search was cut short. ' : '') + describeFailure(search.best, found.state),
  );
}
