import { parseArgs } from 'node:util';
import { isPostgres } from './orders.ts';

export interface Settings {
  /** A folder, or a comma-separated list of PostgreSQL URLs. */
  store: string;
  host: string;
  port: number;
  processes: number;
}

const USAGE = 'Usage: server.js [--store FOLDER|URL,URL] [--processes N] [--host HOST] [--port PORT]';
const LAST_PORT = 65_535;
/** Limits `--processes`, so that a typo cannot fill the machine with processes. */
const MOST_PROCESSES = 1024;

function wholeNumber(flag: string, text: string, least: number, most: number): number {
  const value = Number(text);
  if (text.trim() !== '' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw new Error(`--${flag} must be a whole number from ${least} to ${most}, not ${JSON.stringify(text)}.`);
}

export function readSettings(): Settings {
  const text = { type: 'string' } as const;
  try {
    const { values } = parseArgs({ options: { store: text, host: text, port: text, processes: text } });
    const { store = 'orders', host = '127.0.0.1', port = '3000', processes = isPostgres(store) ? '2' : '1' } = values;
    if (store === '') throw new Error('--store must name a folder or PostgreSQL servers.');
    return {
      store,
      host,
      port: wholeNumber('port', port, 0, LAST_PORT),
      processes: wholeNumber('processes', processes, 1, MOST_PROCESSES),
    };
  } catch (cause) {
    throw new Error(`${(cause as Error).message}\n${USAGE}`, { cause });
  }
}
