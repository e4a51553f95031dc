const byName = { field: 'name', keyOf: (value) => value.name };

/**
 * The databases that a seed may use. An index's `parent` is the database that a foreign key on the index refers to.
 * `slicings` lists the separators at which the database's slice callback may be set to cut keys.
 */
export const SCHEMA = {
  vendors: { options: {}, indexes: {} },
  items: {
    options: { sliceBy: { before: ';' } },
    indexes: {
      vendor: { field: 'vendor', parent: 'vendors' },
      sku: { field: 'sku', options: { unique: true } },
      code: { field: 'code', options: { unique: true, local: true } },
      labels: { field: 'labels', options: { multiple: true } },
      name: byName,
    },
  },
  parts: {
    options: {},
    indexes: {
      item: { field: 'item', options: { local: true }, parent: 'items' },
      twin: { field: 'twin', parent: 'parts' },
    },
  },
  counters: { options: {}, indexes: {} },
  notes: { options: {}, indexes: {} },
  tags: { options: { duplicates: 'sorted' }, indexes: {} },
  events: { options: { duplicates: 'unsorted' }, indexes: {} },
  jobs: { options: { type: 'queue', recordLength: 6, value: 'utf8' }, indexes: {} },
  drafts: { options: {}, indexes: { name: byName }, removable: true },
  shelves: { options: {}, indexes: { name: { field: 'name', options: { local: true } } }, slicings: [';', '-', '/'] },
};

/**
 * Returns the key that each append also writes to `notes`. It reveals a queue number that is used twice, even after the
 * first record with that number has been consumed.
 */
export const appendMarkerKey = (number) => `job ${number}`;
