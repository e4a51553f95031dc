// On macOS, a live process whose backlog is full refuses connections as a dead one does. Linux emulates that here.
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { tempHome } from '../support/fixture.js';
import { isOwner, socketsIn } from '../support/owners.js';
import { inRepository } from '../support/programs.js';
import { isLock } from '../support/store-files.js';
import { sharingProcess } from '../support/store-process.js';

const flags = ['--require', inRepository(`test/support/${process.platform === 'linux' ? 'as-macos' : 'no-addon'}.cjs`)];
const start = (home, options) => sharingProcess(home, { slices: 1, ...options }, { execArgv: flags });
const count = async ({ env }) => (await env.database('db')).update('count', (n = 0) => n + 1);
const lockFilesIn = (home) => fs.readdirSync(home).filter(isLock);

/** Returns false once the backlog is full. */
async function isAccepted(socketPath) {
  const socket = net.connect(socketPath);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    expect(['EAGAIN', 'ECONNREFUSED']).toContain(error.code);
    return false;
  } finally {
    socket.destroy();
  }
}

async function pauseAndFillBacklogs(home, { child }) {
  child.kill('SIGSTOP');
  for (const name of socketsIn(home)) while (await isAccepted(path.join(home, name)));
}

describe.runIf(['linux', 'darwin'].includes(process.platform))('a paused process whose backlog is full', () => {
  test('keeps its lock, until it dies', async () => {
    const home = tempHome();
    const writer = await start(home, { shared: false });
    await writer.run(count);
    await pauseAndFillBacklogs(home, writer);
    const tryOpening = (options) => runScenario('opening.tryOpening', [home, options], { flags });
    const outcomes = await Promise.all([{}, { readOnly: true }, { shared: true }].map(tryOpening));
    expect(outcomes).toEqual(['EBUSY', 'EBUSY', 'EBUSY']);
    await writer.kill();
    expect([await tryOpening({}), lockFilesIn(home)]).toEqual(['ok', []]);
  });

  test('stays the owner of a shared store, and no commit is lost', async () => {
    const home = tempHome();
    const owner = await start(home);
    await owner.run(count);
    const before = lockFilesIn(home);
    await pauseAndFillBacklogs(home, owner);
    const joining = start(home);
    await expect
      .poll(() => socketsIn(home).filter((name) => name.endsWith('.join')), { timeout: 30_000 })
      .toHaveLength(2);
    expect(await Promise.race([joining.then(() => 'joined'), sleep(500, 'waiting')])).toBe('waiting');
    owner.child.kill('SIGCONT');
    const client = await joining;
    expect([await client.run(count), await owner.run(count), isOwner(home, client.child.pid)]).toEqual([2, 3, false]);
    expect(lockFilesIn(home)).toEqual(expect.arrayContaining(before));
  });
});
