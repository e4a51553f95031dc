// A minimal model of a store, built on Maps. model-histories.js checks that the real store returns the same results.

const byKey = ([a], [b]) => (a < b ? -1 : Number(a > b));
const refuse = (code) => {
  throw Object.assign(new Error(code), { code });
};

function select(pairs, { gt, gte, lt, lte, prefix, reverse, limit }) {
  const inside = pairs.filter(
    ([key]) => !(key <= gt || key < gte || key >= lt || key > lte) && key.startsWith(prefix ?? ''),
  );
  return (reverse ? inside.reverse() : inside).slice(0, limit);
}

/**
 * Each item has a unique code and two foreign keys: `vendor` cascades on delete, and `twin`, which refers to another
 * item, is nullified.
 */
export class Model {
  vendors = new Map();
  items = new Map();
  /** A database with unsorted duplicates. */
  notes = new Map();
  /** A database with sorted duplicates. */
  sets = new Map();

  copy() {
    return Object.assign(new Model(), structuredClone({ ...this }));
  }

  /**
   * Makes one call and returns `{ result }`. If the call violates a constraint, nothing changes, and it returns `{
   * errors }` with the codes that the real store may report.
   */
  call(name, ...args) {
    const next = this.copy();
    try {
      const result = next[name](...args);
      const broken = next.#brokenRules();
      if (broken.length > 0) return { errors: broken };
      Object.assign(this, next);
      return { result };
    } catch (error) {
      if (!error.code) throw error;
      return { errors: [error.code] };
    }
  }

  #brokenRules() {
    const items = [...this.items.values()];
    const codes = items.flatMap(({ code }) => code ?? []);
    const isOrphan = ({ vendor, twin }) => (vendor && !this.vendors.has(vendor)) || (twin && !this.items.has(twin));
    return [new Set(codes).size < codes.length && 'DB_KEYEXIST', items.some(isOrphan) && 'DB_FOREIGN_CONFLICT'].filter(
      Boolean,
    );
  }

  #pairs(name) {
    const records = [...(this[name] ?? this.items)].sort(byKey);
    if (name === 'notes' || name === 'sets')
      return records.flatMap(([key, values]) => values.map((value) => [key, value]));
    if (this[name]) return records;
    const keysIn = (item) => [...new Set([item[name] ?? []].flat())];
    return records.flatMap(([key, item]) => keysIn(item).map((indexKey) => [indexKey, key])).sort(byKey);
  }

  scan(name, range) {
    return select(this.#pairs(name), range);
  }

  count(name, range) {
    return this.scan(name, range).length;
  }

  getAll(name, key) {
    return this.scan(name, { gte: key, lte: key }).map(([, found]) => (this[name] ? found : this.items.get(found)));
  }

  join(vendor, tag) {
    return this.#pairs('items').filter(([, item]) => item.vendor === vendor && item.tags.includes(tag));
  }

  put(name, key, value) {
    const stored = this[name].get(key) ?? [];
    if (name === 'sets' && stored.includes(value)) refuse('DB_KEYEXIST');
    if (name === 'notes') this.notes.set(key, [...stored, value]);
    else this[name].set(key, name === 'sets' ? [...stored, value].sort((a, b) => a - b) : value);
  }

  load(name, records) {
    for (const [key, value] of records) {
      if (name !== 'sets' || !this.sets.get(key)?.includes(value)) this.put(name, key, value);
    }
    return records.length;
  }

  delete(name, key) {
    if (!this[name])
      return this.scan(name, { gte: key, lte: key }).filter(([, item]) => this.delete('items', item)).length > 0;
    for (const [itemKey, item] of this.items) {
      if (name === 'vendors' && item.vendor === key) this.delete('items', itemKey);
      if (name === 'items' && item.twin === key) item.twin = null;
    }
    return this[name].delete(key);
  }

  deleteRange(name, range) {
    const found = this.scan(name, range);
    for (const [key] of found) this.delete(name, key);
    return found.length;
  }

  truncate(name) {
    const count = this.count(name, {});
    for (const key of this[name].keys()) this.delete(name, key);
    return count;
  }

  /** Finds the first note at or after `key`, moves forward by `steps` notes, and edits the note there. */
  editNote(key, steps, edit, value) {
    const pairs = this.#pairs('notes');
    const first = pairs.findIndex(([other]) => other >= key);
    if (first < 0) return undefined;
    const at = Math.min(first + steps, pairs.length - 1);
    const found = pairs[at];
    const added = [found[0], value];
    pairs.splice(at, 1, ...{ before: [added, found], after: [found, added], current: [added], delete: [] }[edit]);
    this.notes.clear();
    for (const pair of pairs) this.put('notes', ...pair);
    return found;
  }
}
