import { type Database, type IndexEntry, open, type Secondary, type Transaction } from 'slicedb';
import { typeOf } from './shop.js';

interface User {
  name: string;
  contact?: { mail: string; phones: number[]; since: Date };
  boss?: User;
  'odd.name': boolean;
}

declare const users: Database<number, User>;
declare const txn: Transaction | undefined;
declare const maybe: number | undefined;

const byMail = await users.associate('mail', { field: 'contact.mail' });
typeOf(byMail).is<Secondary<string, number, User>>(true);
typeOf(await users.associate('i', { field: 'odd.name' })).is<Secondary<boolean, number, User>>(true);
typeOf(await users.associate('i', { field: 'boss.contact.since' })).is<Secondary<Date, number, User>>(true);
typeOf(await users.associate('i', { field: 'contact.phones' }, { multiple: true })).is<Secondary<number, number, User>>(
  true,
);
typeOf(await users.associate('i', { field: ['name', 'contact.since'] })).is<Secondary<[string, Date], number, User>>(
  true,
);
// @ts-expect-error: there is no such field
await users.associate('i', { field: 'contact.post' });

typeOf(await users.update(1, (old) => old && { ...old, name: 'Ann' }, { txn })).is<User | undefined>(true);
// @ts-expect-error: the update function must not be asynchronous
await users.update(1, async (old) => old);
typeOf(await users.deleteRange({ gte: 1, lt: maybe, txn })).is<number>(true);
// @ts-expect-error: truncate deletes every record, so it takes no range
await users.truncate({ prefix: 1 });

declare const last: IndexEntry<string, number, User> | undefined;
byMail.entries({ after: last, limit: maybe, reverse: undefined, txn, snapshot: undefined });
const env = await open('home', { slices: maybe, cacheSize: maybe, readOnly: undefined });
await env.database('d', { type: undefined, recordLength: maybe });
await env.transaction(() => {}, { retries: maybe });
await users.loadFile('f', { key: undefined, skipRows: maybe, signal: undefined, onNotice: undefined });

declare const orders: Database<[tenant: string, day: number, id: string], { status: string; total: number }>;
declare const parts: (string | number)[];
await orders.count({ prefix: ['acme'], lte: ['acme', 3, []] });
await orders.deleteRange({ gt: ['acme', []], prefix: parts });
await (await orders.associate('i', { field: ['status', 'total'] })).count({ lte: ['open', []] });
await orders.cursor().seekRange(['acme', 3]);
// @ts-expect-error: no element of the key is a boolean
await orders.count({ prefix: ['acme', true] });
// @ts-expect-error: only a bound may end in []
await orders.get(['acme', 3, []]);
