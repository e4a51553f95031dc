/** Typed access to the tests' PostgreSQL launcher, which is JavaScript and lies outside the benchmark's build. */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../paths.ts';

interface Launcher {
  /** Returns the installed server's version, or undefined if PostgreSQL is not installed. */
  postgresVersion(): string | undefined;
  query(url: string, sql: string): Promise<Record<string, string>[]>;
  startServers(count: number, settings: Record<string, string>): Promise<{ urls: string[]; stop(): Promise<void> }>;
}

export const { postgresVersion, query, startServers }: Launcher = await import(
  pathToFileURL(join(ROOT, 'test/support/postgres-servers.js')).href
);
