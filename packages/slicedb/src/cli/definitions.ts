// The commands and their help text. A command's code is imported only when it runs, so help and usage errors are fast.
import { Argument, Option } from 'commander';
import { boundOptions, keyTypeOption, listOptions, loadOptions, slicesOption, wholeNumberFrom } from './options.ts';

const HOME = new Argument('<HOME>', 'a folder, or postgres:// URLs with commas between');
const DB = new Argument('<DB>', "the database's name");
const KEY = new Argument('<KEY>', 'read as the type that the keys have; a,b if compound');

export interface Definition {
  name: string;
  summary: string;
  arguments: Argument[];
  options?: Option[];
  examples: string[];
  /** Imports the command's code, and returns the function that runs it. */
  action(home: string, flags: { slices?: number }): Promise<(...args: never[]) => Promise<void>>;
}

export const definitions = (): Definition[] => [
  {
    name: 'load',
    summary: 'load CSV, JSON, Parquet or .xlsx: all, or nothing',
    arguments: [
      HOME,
      DB,
      new Argument('<FILE...>', 'several are one load; may be gzip, zstd or zip; - is standard input'),
    ],
    options: loadOptions(),
    examples: [
      'load shop vendors vendors.csv --key name',
      'load shop items items.csv --key sku --index name --foreign vendor=vendors:cascade',
      "load shop notes notes.txt --delimiter '#' --columns id,text --key id --types id:number",
      'load shop items more.jsonl.gz --rejects rejects.jsonl',
      'load shop sales 2023.parquet 2024.parquet --key id',
      'load shop prices prices.xlsx --key sku',
    ],
    async action(home, { slices }) {
      (await import('./store/early-threads.ts')).startThreadsForLoad(home, slices);
      return (await import('./commands/load.ts')).load;
    },
  },
  {
    name: 'get',
    summary: "print a key's value as JSON",
    arguments: [HOME, DB, KEY],
    options: [
      new Option('--all', 'print every duplicate, a line each'),
      new Option('--exact', "keep every type, in export's notation"),
      keyTypeOption(),
    ],
    examples: ['get shop items A-1', 'get shop items A-1 --exact'],
    action: async () => (await import('./commands/read.ts')).get,
  },
  {
    name: 'find',
    summary: 'list the records that have a key in an index',
    arguments: [HOME, DB, new Argument('<INDEX>', 'one made by load is named after its column'), KEY],
    options: listOptions(),
    examples: ["find shop items name 'Zulu Nut' --follow", 'find shop items vendor Acme --count'],
    action: async () => (await import('./commands/read.ts')).find,
  },
  {
    name: 'scan',
    summary: 'list records in key order',
    arguments: [HOME, DB],
    options: [
      new Option('--index <NAME>', 'go by the keys of this index'),
      ...boundOptions(),
      new Option('--reverse', 'last key first'),
      ...listOptions(),
    ],
    examples: [
      'scan shop items --prefix A- --limit 10',
      'scan shop items --index name --gte M',
      'scan shop items --format csv > items-now.csv',
    ],
    action: async () => (await import('./commands/read.ts')).scan,
  },
  {
    name: 'put',
    summary: 'store one value',
    arguments: [HOME, DB, KEY, new Argument('<JSON>', 'the value')],
    options: [
      new Option('--exact', "read the value in export's notation, as get --exact prints it"),
      keyTypeOption(),
      slicesOption(),
    ],
    examples: [
      `put shop items A-9 '{"sku":"A-9","name":"Fig","vendor":"Acme"}'`,
      `put shop counters visits '{"$bigint":"12"}' --exact`,
    ],
    action: async () => (await import('./commands/write.ts')).put,
  },
  {
    name: 'delete',
    summary: 'delete a key or a range, and follow the foreign key rules',
    arguments: [HOME, DB, new Argument('[KEY]', KEY.description)],
    options: [...boundOptions(), keyTypeOption()],
    examples: ['delete shop vendors Acme', 'delete shop items --prefix B-'],
    action: async () => (await import('./commands/remove.ts')).remove,
  },
  {
    name: 'drop',
    summary: 'remove a database with its records, or one of its indexes',
    arguments: [HOME, DB],
    options: [new Option('--index <NAME>', 'remove only this index, and its foreign key')],
    examples: ['drop shop items --index name', 'drop shop notes'],
    action: async () => (await import('./commands/remove.ts')).drop,
  },
  {
    name: 'stat',
    summary: "show databases, indexes, rules and each slice's share",
    arguments: [HOME],
    options: [new Option('--json', 'print it as JSON')],
    examples: ['stat shop'],
    action: async () => (await import('./commands/stat.ts')).stat,
  },
  {
    name: 'verify',
    summary: 'check every record, index and rule',
    arguments: [HOME],
    examples: ['verify shop'],
    action: async () => (await import('./commands/maintain.ts')).verify,
  },
  {
    name: 'backup',
    summary: 'write a copy of the store to a new folder',
    arguments: [HOME, new Argument('<DIRECTORY>', 'a new or empty folder')],
    examples: ['backup shop shop-monday'],
    action: async () => (await import('./commands/maintain.ts')).backup,
  },
  {
    name: 'salvage',
    summary: 'copy all that can be read from a damaged store',
    arguments: [new Argument('<HOME>', "the damaged store's folder"), new Argument('<INTO>', 'a new or empty folder')],
    options: [new Option('--json', 'print the report as JSON')],
    examples: ['salvage shop shop-saved'],
    action: async () => (await import('./commands/salvage.ts')).salvage,
  },
  {
    name: 'compact',
    summary: 'give back the space of deleted and replaced records',
    arguments: [HOME],
    examples: ['compact shop'],
    action: async () => (await import('./commands/maintain.ts')).compact,
  },
  {
    name: 'reslice',
    summary: 'change the number of slices',
    arguments: [HOME, new Argument('<N>', 'the new number').argParser(wholeNumberFrom(1))],
    examples: ['reslice shop 8'],
    action: async () => (await import('./commands/maintain.ts')).reslice,
  },
  {
    name: 'copy',
    summary: 'copy a store between folders and PostgreSQL servers',
    arguments: [new Argument('<FROM>', HOME.description), new Argument('<TO>', 'the same, with no store there yet')],
    options: [slicesOption()],
    examples: ['copy shop postgres://db1/shop,postgres://db2/shop', 'copy postgres://db1/shop shop-here --slices 4'],
    action: async () => (await import('./commands/maintain.ts')).copy,
  },
  {
    name: 'export',
    summary: 'print definitions and records as JSON Lines, with every type kept',
    arguments: [HOME, new Argument('[DB...]', 'only these databases')],
    examples: ['export shop > shop.jsonl', 'export shop items vendors | gzip > stock.jsonl.gz'],
    action: async () => (await import('./commands/export.ts')).exportStore,
  },
  {
    name: 'import',
    summary: 'make the databases of an export: all of them, or none',
    arguments: [HOME, new Argument('<FILE>', 'what export printed; may be gzipped; - is standard input')],
    options: [
      new Option('--drop-dangling-rules', 'drop a rule whose parent is neither in the export nor in the store'),
      slicesOption(),
    ],
    examples: ['import shop-again shop.jsonl', 'export shop | slicedb import postgres://db1/shop -'],
    action: async () => (await import('./commands/import.ts')).importStore,
  },
  {
    name: 'dump',
    summary: "print a database for Berkeley DB's db_load",
    arguments: [HOME, DB],
    options: [new Option('--print', 'write printable characters as they are, not in hex')],
    examples: ['dump shop items > items.dump', 'dump shop items | db_load items.db'],
    action: async () => (await import('./commands/berkeley-db.ts')).dump,
  },
  {
    name: 'restore',
    summary: "load what Berkeley DB's db_dump wrote",
    arguments: [HOME, DB, new Argument('<FILE>', 'in hex or printable form; - is standard input')],
    options: [new Option('--from <NAME>', 'which database, if the dump has several'), slicesOption()],
    examples: ['restore shop old-items items.dump'],
    action: async () => (await import('./commands/berkeley-db.ts')).restore,
  },
];
