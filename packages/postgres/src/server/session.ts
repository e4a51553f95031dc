// What a session must be like, whatever the server's, the database's or the user's settings are or become.
import { invalid } from '@slicedb/encoding';
import type { Connection } from './connection.ts';

const SETTINGS = {
  bytea_output: 'hex',
  client_min_messages: 'error',
  default_transaction_isolation: 'read committed',
  exit_on_error: 'off',
  search_path: 'pg_catalog',
  // Every statement has one good plan, by an index, whatever the statistics say just after a load.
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
  // The locks of a host that has vanished are freed within a minute.
  tcp_keepalives_idle: '30',
  tcp_keepalives_interval: '10',
  tcp_keepalives_count: '3',
};

/** A setting that the session has made outlasts a reload of the server's. Older servers lack some. */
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

/** Other clients can make a pooler look right by chance, but not so often in a row. */
const LOOKS = 30;

/**
 * A pooler in transaction mode serves two connections by one session, or one by several. This sets nothing, since other
 * programs would inherit it.
 */
export async function checkSessionsAreOwn(connect: () => Promise<Connection>): Promise<void> {
  const sessionOf = async (connection: Connection): Promise<string> =>
    (await connection.query('SELECT pg_catalog.pg_backend_pid()'))[0][0];
  const first = await connect();
  let second: Connection | undefined;
  try {
    const own = await sessionOf(first);
    if (own === first.announcedSession) return;
    second = await connect();
    let looks = 0;
    const isOwn = async (connection: Connection): Promise<boolean> => (await sessionOf(connection)) === own;
    while (looks < LOOKS && !(await isOwn(second)) && (await isOwn(first)) && (await isOwn(first))) looks++;
    if (looks === LOOKS) return;
    throw invalid(
      `${first.label} is a pooler in transaction or statement mode, and the store uses session locks and settings. ` +
        'Connect directly, or set pool_mode = session.',
    );
  } finally {
    await Promise.all([first.close(), second?.close()]);
  }
}
