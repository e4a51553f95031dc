const byName = { field: 'name', keyOf: (value) => value.name };

/**
 * The databases that a run may have. An index's `parent` is the database that a foreign key on it refers to.
 * `slicings` are separators, any of which a database's slice callback may come to cut its keys at.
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
  notes: { options: {}, indexes: {} },
  tags: { options: { duplicates: 'sorted' }, indexes: {} },
  events: { options: { duplicates: 'unsorted' }, indexes: {} },
  jobs: { options: { type: 'queue', recordLength: 6, value: 'utf8' }, indexes: {} },
  drafts: { options: {}, indexes: { name: byName }, removable: true },
  shelves: { options: {}, indexes: { name: { field: 'name', options: { local: true } } }, slicings: [';', '-', '/'] },
};

/** An append leaves this key in `notes`, so that a number that is used twice shows even after its job is consumed. */
export const receiptFor = (number) => `job ${number}`;
