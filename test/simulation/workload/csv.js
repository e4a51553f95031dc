// Generates the CSV files for `loadFile`. A record loaded from a file has a field for every column, including the key.

const NAMED = { id: 'text', stamp: 'number', name: 'text', text: 'text' };
const COLUMNS = {
  vendors: NAMED,
  notes: NAMED,
  drafts: NAMED,
  shelves: NAMED,
  parts: { id: 'text', stamp: 'number', item: 'text', twin: 'text' },
  items: { id: 'text', stamp: 'number', vendor: 'text', sku: 'number', code: 'number', labels: 'json', name: 'text' },
};

export const hasColumns = (db) => db in COLUMNS;

/**
 * Returns the rows as they will be after a round trip through a file. `keepsLists` keeps the array column, which makes
 * the loader parse those rows in JavaScript instead of in the row kernel.
 */
export function fileRows(db, rows, keepsLists) {
  return rows.map(([key, value]) => {
    const cells = { ...value, id: key, labels: keepsLists ? value.labels : null };
    return [key, Object.fromEntries(Object.keys(COLUMNS[db]).map((name) => [name, cells[name] ?? null]))];
  });
}

/** Returns the text of the file, and the options that `loadFile` needs to read it. */
export function csvOf({ db, rows, delimiter, lineEnd }) {
  const cell = (value) => {
    const text = Array.isArray(value) ? JSON.stringify(value) : String(value ?? '');
    return text.includes(delimiter) ? `"${text}"` : text;
  };
  const lines = [Object.keys(COLUMNS[db]), ...rows.map(([, value]) => Object.values(value))];
  return {
    text: lines.map((cells) => cells.map(cell).join(delimiter) + lineEnd).join(''),
    options: { key: 'id', types: COLUMNS[db], delimiter },
  };
}
