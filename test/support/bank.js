// A bank for testing atomicity. Transfers move money between accounts, and each transfer records its number in a
// journal, so the expected balances can be computed from the journal alone.
import assert from 'node:assert/strict';
import { numbers, rowsOf } from './stock.js';

const ACCOUNTS = 200;
const OPENING_BALANCE = 1000;

export async function openBank(env) {
  const accounts = await env.database('accounts');
  await accounts.associate('balance', { field: 'balance' });
  return { env, accounts, journal: await env.database('journal') };
}

export async function createBank(env) {
  const bank = await openBank(env);
  await bank.accounts.load(numbers(ACCOUNTS).map((n) => [n, { balance: OPENING_BALANCE }]));
  return bank;
}

const transferOf = (n) => ({ from: (n * 7) % ACCOUNTS, to: (n * 7 + 1 + (n % 50)) % ACCOUNTS, amount: 1 + (n % 9) });

/**
 * Runs transfers from four concurrent callers until `stop()` is called. `acknowledged` lists the numbers of the
 * transfers that have committed.
 */
export function startTransfers({ env, accounts, journal }) {
  const acknowledged = [];
  let next = 0;
  let stopped = false;
  const transfer = async (n, txn) => {
    const { from, to, amount } = transferOf(n);
    await accounts.put(from, { balance: (await accounts.get(from, { txn })).balance - amount }, { txn });
    await accounts.put(to, { balance: (await accounts.get(to, { txn })).balance + amount }, { txn });
    await journal.put(n, amount, { txn });
  };
  const callers = Promise.all(
    numbers(4).map(async () => {
      while (!stopped) {
        const n = next++;
        await env.transaction((txn) => transfer(n, txn));
        acknowledged.push(n);
      }
    }),
  );
  return {
    acknowledged,
    stop() {
      stopped = true;
      return callers;
    },
  };
}

/** Asserts that every balance matches the transfers in the journal, and returns the numbers of those transfers. */
export async function assertBalanced({ accounts, journal }, read) {
  const transfers = await journal.keys(read).toArray();
  const expected = numbers(ACCOUNTS).map((n) => [n, { balance: OPENING_BALANCE }]);
  for (const { from, to, amount } of transfers.map(transferOf)) {
    expected[from][1].balance -= amount;
    expected[to][1].balance += amount;
  }
  assert.deepEqual(await rowsOf(accounts, read), expected);
  return transfers;
}
