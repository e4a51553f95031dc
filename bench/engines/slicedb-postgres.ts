import { openPostgres } from 'slicedb/postgres';
import type { Options } from './index.ts';
import { inventoryIn } from './slicedb.ts';
import type { SlicedbStore } from './store.ts';

export const openStore = async (urls: string[], options: Options): Promise<SlicedbStore> =>
  inventoryIn(await openPostgres(urls), options);
