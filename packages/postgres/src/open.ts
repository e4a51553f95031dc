import { allFinished, type Backend, type CopyTarget, type StartSorters } from '@slicedb/core';
import { DbError, invalid } from '@slicedb/encoding';
import { PostgresBackend } from './backend.ts';
import { ServerCopy } from './bulk/copy-target.ts';
import { Cluster, type Layout } from './cluster.ts';
import { Creation, checkServer, findStore } from './membership.ts';
import { migrate } from './migration.ts';
import { checkUrls } from './server/address.ts';
import { loadDriver } from './server/connection.ts';
import { Server } from './server/server.ts';

export const DEFAULT_STALL_TIMEOUT = 30_000;

export interface ClusterOptions {
  /** The slice count that the store must have. If undefined, a new store gets one slice for each server. */
  slices: number | undefined;
  create: boolean;
  readOnly: boolean;
  startSorters: StartSorters;
  stallTimeout: number;
}

/** Connects to the servers, checks their configuration and runs `work`. Closes the connections only on failure. */
async function withServers<T>(
  urls: readonly string[],
  { readOnly, stallTimeout }: Pick<ClusterOptions, 'readOnly' | 'stallTimeout'>,
  work: (servers: Server[]) => Promise<T>,
): Promise<T> {
  checkUrls(urls);
  const driver = await loadDriver();
  const servers = urls.map((url, position) => new Server(driver, url, position, stallTimeout));
  try {
    await allFinished(servers.map((server) => checkServer(server, servers.length > 1 && !readOnly)));
    return await work(servers);
  } catch (error) {
    await Promise.all(servers.map((server) => server.close()));
    throw error;
  }
}

async function findOrCreate(servers: Server[], { slices, create, readOnly }: ClusterOptions): Promise<Layout> {
  const { label } = servers[0];
  const found = await findStore(servers);
  if (found === 'copying') {
    throw new DbError('DB_VERIFY_BAD', `The store at ${label} is a copy that is not finished. Wait, or copy it again.`);
  }
  if (found) return found;
  if (!create || readOnly) throw new DbError('ENOENT', `There is no store at ${label}.`);
  const creation = await Creation.begin(servers, slices ?? servers.length, 'creating');
  if (!(creation instanceof Creation)) return creation;
  await creation.finish();
  return creation.layout;
}

/** Opens the store on these servers. Unless it is read-only, this creates or migrates the store as needed. */
export function openCluster(urls: readonly string[], options: ClusterOptions): Promise<Backend> {
  return withServers(urls, options, async (servers) => {
    const layout = await findOrCreate(servers, options);
    if (options.slices !== undefined && options.slices !== layout.slices) {
      throw new DbError(
        'DB_SLICE_CORRUPT',
        `The store at ${servers[0].label} has ${layout.slices} slices, not ${options.slices}. Leave the count out.`,
      );
    }
    const { readOnly, stallTimeout } = options;
    const cluster = readOnly
      ? new Cluster(servers, layout, stallTimeout)
      : await migrate(servers, layout, stallTimeout);
    return PostgresBackend.start(cluster, options.readOnly, options.startSorters);
  });
}

/** Creates an empty store on these servers, to be filled by a copy. It cannot be opened until the copy is finished. */
export function createClusterCopy(urls: readonly string[], slices: number | undefined): Promise<CopyTarget> {
  const stallTimeout = DEFAULT_STALL_TIMEOUT;
  return withServers(urls, { readOnly: false, stallTimeout }, async (servers) => {
    const creation = await Creation.begin(servers, slices ?? servers.length, 'copying');
    if (creation instanceof Creation)
      return new ServerCopy(new Cluster(servers, creation.layout, stallTimeout), creation);
    throw invalid(`Cannot write a copy to ${servers[0].label}: a store is there already. Name empty databases.`);
  });
}
