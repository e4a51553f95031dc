import { expect, test } from 'vitest';
import type { Connection } from './connection.ts';
import { checkSessionsAreOwn } from './session.ts';

/** Simulates a pooler. `sessionFor` picks the server session that runs a connection's next statement. */
function poolerThat(sessionFor: (connection: number) => number): () => Promise<Connection> {
  let connections = 0;
  return async () => {
    const own = connections++;
    const query = async () => [[String(sessionFor(own))]];
    return { label: 'the pooler', announcedPid: 'made up', query, close: async () => {} } as unknown as Connection;
  };
}

test('a pooler passes only if it gives each connection a session of its own', async () => {
  let statements = 0;
  let early = 0;
  const busyAtFirst = (connection: number) => (early++ < 10 ? connection : 0);
  await checkSessionsAreOwn(poolerThat((connection) => connection));
  for (const sessionFor of [() => 1, () => statements++ % 2, () => statements++ % 3, busyAtFirst])
    await expect(checkSessionsAreOwn(poolerThat(sessionFor))).rejects.toThrow('pool_mode = session');
});
