import { openPostgres } from '../../dist/postgres.js';
import { inventoryIn } from './slicedb.js';

export const openStore = async (urls, options) => inventoryIn(await openPostgres(urls), options);
