import fs from 'node:fs';

/** A socket's name has the time, then a random part of up to six digits, and then the process id, all in base 36. */
export const isOwner = (home, pid) =>
  fs.readdirSync(home).some((name) => name.endsWith('.owner') && name.slice(17, 30).includes(pid.toString(36)));

export const socketsIn = (home) =>
  fs.readdirSync(home, { withFileTypes: true }).flatMap((entry) => (entry.isSocket() ? entry.name : []));
