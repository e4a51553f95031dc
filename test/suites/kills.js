import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Random } from '../simulation/random.js';
import { openForTest, tempHome } from '../support/fixture.js';
import { isOwner } from '../support/owners.js';
import { sharingProcess } from '../support/store-process.js';

const PROCESSES = 3;

/**
 * Runs in each process. Two callers each keep incrementing a shared counter and their own in one transaction, and
 * report every acknowledged commit to the test.
 */
async function keepCounting({ env }, name) {
  const db = await env.database('counts');
  const count = async (caller) => {
    for (let acknowledged = 1; ; acknowledged++) {
      const mine = await env.transaction(async (txn) => {
        const [all = 0, mine = 0] = await db.getMany(['all', caller], { txn });
        await db.put('all', all + 1, { txn });
        await db.put(caller, mine + 1, { txn });
        return mine + 1;
      });
      if (mine !== acknowledged)
        throw new Error(`${caller} has had ${acknowledged} commits acknowledged, and has made ${mine}`);
      process.send({ news: [caller, acknowledged] });
    }
  };
  await Promise.all([0, 1].map((i) => count(`${name}.${i}`)));
}

async function countThrough(kills) {
  const home = tempHome();
  const random = new Random(13);
  const acknowledged = new Map();
  const errors = [];
  let started = 0;
  let commits = 0;
  const onNews = ([caller, count]) => {
    acknowledged.set(caller, count);
    commits++;
  };
  async function start() {
    const name = started++;
    const other = await sharingProcess(home, {}, { onNews });
    other.run(keepCounting, name).catch((error) => error.message.includes('SIGKILL') || errors.push(error));
    return other;
  }
  const progress = async () => {
    for (const before = commits; commits < before + 3 && errors.length === 0; ) await sleep(1);
  };

  const running = await Promise.all(Array.from({ length: PROCESSES }, start));
  let [next, ownersKilled] = [start(), 0];
  for (let kill = 0; kill < kills; kill++) {
    await progress();
    const replacement = await next;
    if (kill < kills - 1) next = start();
    await sleep(random.below(10));
    const [victim] = running.splice(random.below(PROCESSES), 1, replacement);
    if (isOwner(home, victim.child.pid)) ownersKilled++;
    await victim.kill();
  }
  await progress();
  await Promise.all(running.map((other) => other.kill()));

  const counts = await (await (await openForTest(home)).database('counts')).entries().toArray();
  const callers = counts.filter(({ key }) => key !== 'all');
  expect(errors).toEqual([]);
  expect(counts.at(-1)).toEqual({ key: 'all', value: callers.reduce((sum, { value }) => sum + value, 0) });
  expect(callers.map(({ key }) => key)).toEqual(expect.arrayContaining([...acknowledged.keys()]));
  for (const { key, value } of callers) expect(value).toBeGreaterThanOrEqual(acknowledged.get(key) ?? 0);
  expect(ownersKilled).toBeGreaterThan(kills / 10);
}

export function countingThroughKills(kills) {
  test(
    `a counter is exact, and no survivor sees an error, while processes are killed ${kills} times`,
    () => countThrough(kills),
    300_000,
  );
}
