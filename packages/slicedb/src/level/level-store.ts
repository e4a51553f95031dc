import { hasCode } from '@slicedb/encoding';
import { type Database, DbError, type Environment, type OpenOptions, open } from '../index.ts';

/** An open store, and the one database in it that SliceLevel uses. */
export interface LevelStore {
  env: Environment;
  db: Database<Uint8Array, Uint8Array>;
}

export type StoreOptions = Pick<OpenOptions, 'slices' | 'durability' | 'readOnly' | 'shared' | 'upgrade'>;

export interface OpenRequest extends StoreOptions {
  createIfMissing: boolean;
  errorIfExists: boolean;
}

const DATABASE_NAME = 'level';

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export async function openLevelStore(location: string, request: OpenRequest): Promise<LevelStore> {
  const env = await openEnvironment(location, request).catch((cause: unknown) => {
    // Level modules that share a database between processes expect the code LEVEL_LOCKED.
    throw hasCode(cause, 'EBUSY')
      ? Object.assign(new Error(cause.message, { cause }), { code: 'LEVEL_LOCKED' })
      : cause;
  });
  try {
    return { env, db: await env.database(DATABASE_NAME, { key: 'bytes', value: 'bytes' }) };
  } catch (error) {
    await env.close();
    throw error;
  }
}

async function openEnvironment(location: string, request: OpenRequest): Promise<Environment> {
  const { slices, durability, readOnly, shared, upgrade, createIfMissing, errorIfExists } = request;
  const options = { slices, durability, readOnly, shared, upgrade };
  if (createIfMissing && !errorIfExists) return open(location, options);

  let existing: Environment;
  try {
    existing = await open(location, { ...options, create: false });
  } catch (cause) {
    if (!hasCode(cause, 'ENOENT')) throw cause;
    if (createIfMissing) return open(location, options);
    throw new DbError('ENOENT', `The store ${location} does not exist, and createIfMissing is false.`, { cause });
  }
  if (!errorIfExists) return existing;
  await existing.close();
  throw new DbError('EINVAL', `The store ${location} exists already, and errorIfExists is true.`);
}
