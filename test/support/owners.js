import fs from 'node:fs';
import { isLock } from './store-files.js';

/**
 * Returns whether the process `pid` has an owner's lock socket in `home`. The id in a socket's name consists of the
 * time, a random part of up to six digits and the process id, all in base 36.
 */
export const isOwner = (home, pid) =>
  fs.readdirSync(home).some((name) => name.endsWith('.owner') && name.slice(17, 30).includes(pid.toString(36)));

/** On Windows, plain files take the place of the lock sockets. */
const isSocket = (entry) => (process.platform === 'win32' ? isLock(entry.name) : entry.isSocket());

export const socketsIn = (home) =>
  fs.readdirSync(home, { withFileTypes: true }).flatMap((entry) => (isSocket(entry) ? entry.name : []));
