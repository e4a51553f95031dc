// Sets the session settings that the store depends on, overriding any configured for the server, database or user.
import { invalid } from '@slicedb/encoding';
import type { Connection } from './connection.ts';

const SETTINGS = {
  bytea_output: 'hex',
  client_min_messages: 'error',
  default_transaction_isolation: 'read committed',
  exit_on_error: 'off',
  search_path: 'pg_catalog',
  // Every statement has one good plan, which uses an index. Force it, since statistics are stale just after a load.
  enable_bitmapscan: 'off',
  enable_incremental_sort: 'on',
  enable_indexonlyscan: 'on',
  enable_indexscan: 'on',
  enable_nestloop: 'on',
  enable_seqscan: 'off',
  enable_sort: 'off',
  enable_tidscan: 'on',
  jit: 'off',
  max_parallel_workers_per_gather: '0',
  plan_cache_mode: 'force_generic_plan',
  idle_session_timeout: '0',
  lock_timeout: '0',
  statement_timeout: '0',
  transaction_timeout: '0',
  // With these, the server frees the locks of a vanished host within a minute.
  tcp_keepalives_idle: '30',
  tcp_keepalives_interval: '10',
  tcp_keepalives_count: '3',
};

/**
 * Applies the settings, skipping any that this PostgreSQL version lacks. It also sets `synchronous_commit` to its
 * current value, or to `on` if it is `off`, so that a reload of the server's configuration cannot turn it off later.
 */
const CONFIGURE = `
  SELECT pg_catalog.set_config(key, value, false) FROM pg_catalog.json_each_text($1)
  WHERE pg_catalog.current_setting(key, true) IS NOT NULL
  UNION ALL
  SELECT pg_catalog.set_config('synchronous_commit', CASE level WHEN 'off' THEN 'on' ELSE level END, false)
  FROM pg_catalog.current_setting('synchronous_commit') level`;

export async function configure(connection: Connection, stallTimeout: number): Promise<void> {
  await connection.query(CONFIGURE, [
    JSON.stringify({ ...SETTINGS, idle_in_transaction_session_timeout: stallTimeout }),
  ]);
}

/** How many times the pooler check runs. Other clients' traffic can make one check pass by chance, but not all. */
const POOLER_CHECKS = 30;

/**
 * Throws if the address is a connection pooler in transaction or statement mode. Such a pooler serves two connections
 * with one session, or one connection with several. The check changes no setting, because the pooler's other clients
 * would inherit the setting.
 */
export async function checkSessionsAreOwn(connect: () => Promise<Connection>): Promise<void> {
  const sessionOf = async (connection: Connection): Promise<string> =>
    (await connection.query('SELECT pg_catalog.pg_backend_pid()'))[0][0];
  const first = await connect();
  let second: Connection | undefined;
  try {
    const own = await sessionOf(first);
    if (own === first.announcedPid) return;
    second = await connect();
    let checks = 0;
    const isOwn = async (connection: Connection): Promise<boolean> => (await sessionOf(connection)) === own;
    while (checks < POOLER_CHECKS && !(await isOwn(second)) && (await isOwn(first)) && (await isOwn(first))) checks++;
    if (checks === POOLER_CHECKS) return;
    throw invalid(
      `${first.label} is a pooler in transaction or statement mode, and the store uses session locks and settings. ` +
        'Connect directly, or set pool_mode = session.',
    );
  } finally {
    await Promise.all([first.close(), second?.close()]);
  }
}
