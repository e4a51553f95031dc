// Some commands create the store or database if it does not exist, so they warn when a new name looks like a typo.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { MANIFEST_FILE } from '@slicedb/folder';
import { nearest, quoted } from '@slicedb/formats';

function storesBeside(home: string): string[] {
  try {
    const names = readdirSync(dirname(home)).filter((name) => name !== basename(home));
    return names.filter((name) => existsSync(join(dirname(home), name, MANIFEST_FILE)));
  } catch {
    return [];
  }
}

export function nearStore(home: string): string | undefined {
  const near = nearest(basename(home), storesBeside(home));
  return near && `The store ${quoted(home)} is new. Did you mean ${quoted(join(dirname(home), near))}?`;
}

export function nearDatabase(name: string, others: string[]): string | undefined {
  const near = nearest(name, others);
  return near && `The database ${quoted(name)} is new. Did you mean ${quoted(near)}?`;
}
