import assert from 'node:assert/strict';
import { open } from '../../../dist/index.js';
import { item, itemRows, numbers, openStock } from '../stock.js';
import { outcomeOf } from './report.js';

const SABOTEURS = new URL('./saboteurs.js', import.meta.url);

/** Returns one function for each kind of call. The handles that they use are created now, before the thread fails. */
async function everyCall({ env, items, vendors, byName, byVendor }, home) {
  const [txn, snapshot, cursor] = [env.begin(), env.snapshot(), items.cursor()];
  await vendors.put('new', {}, { txn });
  await cursor.first();
  return {
    get: () => items.get(1),
    getSync: () => items.getSync(1),
    getMany: () => items.getMany([1]),
    count: () => items.count(),
    scan: () => items.entries().toArray(),
    lookUp: () => byName.getAll('name 1'),
    join: () => items.join([[byName, 'name 1']]).toArray(),
    readInSnapshot: () => items.get(1, { snapshot }),
    moveCursor: () => cursor.next(),
    put: () => items.put(1, item(1)),
    putInTransaction: () => items.put(1, item(1), { txn }),
    commit: () => txn.commit(),
    delete: () => vendors.delete('vendor 1'),
    truncate: () => items.truncate(),
    load: () => items.load(itemRows(1)),
    associate: () => items.associate('note', { field: 'note' }),
    dropForeign: () => vendors.dropForeign(byVendor),
    database: () => env.database('other'),
    databaseNames: () => env.databaseNames(),
    transaction: () => env.transaction(() => {}),
    begin: () => env.begin(),
    snapshot: () => env.snapshot(),
    stat: () => env.stat(),
    verify: () => env.verify(),
    backup: () => env.backup(`${home}-copy`),
    reslice: () => env.reslice(3),
  };
}

/**
 * Commits 1, 2, 3 and so on to eight keys across the slices, until the store fails. Returns the last number that was
 * acknowledged.
 */
async function countUntilFailure(env, counters) {
  for (let n = 1; ; n++) {
    const write = (txn) => Promise.all(numbers(8).map((key) => counters.put(key, n, { txn })));
    const outcome = await outcomeOf(() => env.transaction(write));
    if (outcome === 'ok') continue;
    assert.equal(outcome, 'DB_RUNRECOVERY');
    return n - 1;
  }
}

export async function sabotage(home, saboteur, then) {
  const stock = await openStock(await open(home));
  const { env, items, vendors } = stock;
  const calls = await everyCall(stock, home);
  const counting = countUntilFailure(env, await env.database('counters'));
  const outcome = await outcomeOf(async () => {
    await items.associate('sabotaged', { module: SABOTEURS, export: saboteur });
    // Each load forces a flush, which some of the faults need in order to strike.
    for (;;) await vendors.load([['vendor 0', { n: 0 }]]);
  });
  assert.equal(outcome, 'DB_RUNRECOVERY');
  const acknowledged = await counting;
  for (const [name, call] of Object.entries(calls)) assert.equal(await outcomeOf(call), 'DB_RUNRECOVERY', name);
  if (then === 'forget') return acknowledged;

  await env.close();
  const again = await open(home);
  await (await again.database('vendors')).put('after', {});
  await again.close();
  return acknowledged;
}
