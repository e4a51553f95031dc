// Shorthands for building records and reading them back.

export const bytes = (text) => new Uint8Array(Buffer.from(text, 'latin1'));
export const text = (data) => data && Buffer.from(data).toString('latin1');

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

export const keysOf = (reader, range) => reader.keys(range).toArray();
export const valuesOf = (reader, range) => reader.values(range).toArray();

/** Converts a database's entry to `[key, value]`, and an index's entry to `[key, primaryKey]`. */
export const pairOf = (entry) => entry && [entry.key, 'primaryKey' in entry ? entry.primaryKey : entry.value];
export const pairsOf = async (reader, range) => (await reader.entries(range).toArray()).map(pairOf);
