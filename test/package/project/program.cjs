// The program that installed.test.js runs under each test runner, loader and bundler. It uses the main features and
// returns a summary as a string, so that it needs no assertion library.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const codeOf = (call) =>
  call.then(
    () => 'ok',
    (error) => error.code,
  );

async function use({ open, DbError }, folder) {
  const home = path.join(folder, 'shop');
  const missing = await codeOf(open(home, { create: false }));
  const env = await open(home, { slices: 2 });
  const [vendors, items] = [await env.database('vendors'), await env.database('items')];
  const byVendor = await items.associate('vendor', { field: 'made.by' });
  await vendors.associateForeign(byVendor, { onDelete: 'cascade' });
  fs.writeFileSync(path.join(folder, 'vendors.csv'), 'name,city\nAcme,Reno\nZulu,Oslo\n');
  await vendors.loadFile(path.join(folder, 'vendors.csv'), { key: 'name' });
  await items.load(Array.from({ length: 5000 }, (_, n) => [n, { made: { by: n % 2 ? 'Acme' : 'Zulu' } }]));
  fs.writeFileSync(path.join(folder, 'parity.cjs'), 'module.exports = (_item, key) => key % 2;');
  const byParity = await items.associate('parity', { module: path.join(folder, 'parity.cjs') });

  const rich = [new Date(5), new Map([[1, new Set([2n])]]), Float32Array.of(1.5), Uint8Array.of(1), Buffer.of(2), /x/g];
  await items.put(0, { rich });
  const increment = (txn) => items.get(-1, { txn }).then((old) => items.put(-1, (old ?? 0) + 1, { txn }));
  await Promise.all(Array.from({ length: 8 }, () => env.transaction(increment)));
  const orphan = await items.put(1, { made: { by: 'Nobody' } }).catch((error) => error);
  const busy = await codeOf(open(home));
  await vendors.delete('Acme');
  const odd = await byParity.count({ gte: 1 });
  await env.close();

  const again = await open(home, { readOnly: true });
  const values = await (await again.database('items')).values().toArray();
  const { ok } = await again.verify();
  await again.close();
  const shown = values[1].rich.map((part) => `${part.constructor.name} ${part.size ?? part[0] ?? part.flags ?? +part}`);
  return [missing, busy, orphan instanceof DbError && orphan.key, odd, values.length, values[0], ...shown, ok].join();
}

exports.EXPECTED = 'ENOENT,EBUSY,Nobody,0,2501,8,Date 5,Map 1,Float32Array 1.5,Uint8Array 1,Buffer 2,RegExp g,true';

exports.run = async (slicedb) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slicedb-test-'));
  try {
    return await use(slicedb, folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
};
