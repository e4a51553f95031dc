// The commands and their help. Each one's code loads when it runs, so that help and usage errors come at once.
import { readFileSync } from 'node:fs';
import { Argument, Command, Option } from 'commander';
import { boundOptions, keyTypeOption, listOptions, loadOptions, slicesOption, wholeNumberFrom } from './options.ts';
import { beQuiet, withoutSecrets } from './output/messages.ts';
import { escaped, hasColour, styled } from './output/terminal-text.ts';

const HOME = new Argument('<HOME>', 'a folder, or postgres:// URLs with commas between');
const DB = new Argument('<DB>', "the database's name");
const KEY = new Argument('<KEY>', 'read as the type that the keys have; a,b if compound');

interface Definition {
  name: string;
  summary: string;
  arguments: Argument[];
  options?: Option[];
  examples: string[];
  action(home: string, flags: { slices?: number }): Promise<(...args: never[]) => Promise<void>>;
}

const definitions = (): Definition[] => [
  {
    name: 'load',
    summary: 'load CSV, JSON, Parquet or .xlsx files: all, or nothing',
    arguments: [HOME, DB, new Argument('<FILE...>', 'may be gzip, zstd or zip; - is standard input')],
    options: loadOptions(),
    examples: [
      'load shop vendors vendors.csv --key name',
      'load shop items items.csv --key sku --index name --foreign vendor=vendors:cascade',
      "load shop notes notes.txt --delimiter '#' --columns id,text --key id --types id:number",
      'load shop items more.jsonl.gz --rejects rejects.jsonl',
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
    options: [new Option('--all', 'print every duplicate, a line each'), keyTypeOption()],
    examples: ['get shop items A-1'],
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
      'scan shop items --format csv > export.csv',
    ],
    action: async () => (await import('./commands/read.ts')).scan,
  },
  {
    name: 'put',
    summary: 'store one value',
    arguments: [HOME, DB, KEY, new Argument('<JSON>', 'the value')],
    options: [keyTypeOption(), slicesOption()],
    examples: [`put shop items A-9 '{"sku":"A-9","name":"Fig","vendor":"Acme"}'`],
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

const exampleText = (examples: string[]): string =>
  `\n${styled('bold', 'Examples:')}\n${examples.map((example) => `  slicedb ${example}`).join('\n')}`;

function version(): string {
  // Every bundled file lies in dist/, beside which is the manifest.
  const manifest: { version: string } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  return manifest.version;
}

export function createProgram(): Command {
  const program = new Command('slicedb')
    .description('A transactional key/value store that writes on every core.')
    .version(version())
    .enablePositionalOptions()
    .exitOverride()
    .configureHelp({
      styleTitle: (title) => styled('bold', title),
      subcommandTerm: (command) =>
        [command.name(), ...command.registeredArguments.map((given) => given.name())].join(' '),
    })
    .configureOutput({
      outputError: (text, write) => write(withoutSecrets(text).split('\n').map(escaped).join('\n')),
      getOutHasColors: () => hasColour(process.stdout),
      getErrHasColors: () => hasColour(process.stderr),
    })
    .showHelpAfterError('Run slicedb --help for the commands.')
    .addHelpText(
      'after',
      `${exampleText(['load shop items items.csv --key sku --index name', "find shop items name 'Zulu Nut'", 'help load'])}`,
    );
  for (const definition of definitions()) addCommand(program, definition);
  return program;
}

function addCommand(program: Command, { name, summary, examples, action, ...definition }: Definition): void {
  const command = program
    .command(name)
    .summary(summary)
    .description(`${summary[0].toUpperCase()}${summary.slice(1)}.`)
    .usage(`${definition.arguments.map((argument) => argument.name()).join(' ')} [options]`)
    .showHelpAfterError(`Run slicedb ${name} --help for its options and examples.`)
    .addHelpText('after', exampleText(examples));
  for (const argument of definition.arguments) command.addArgument(argument);
  for (const option of definition.options ?? []) command.addOption(option);
  command
    .option('--schema <MODULE>', "first run this module's default export on the store, to give function callbacks")
    .addOption(new Option('--upgrade').hideHelp())
    .option('-q, --quiet', 'say nothing but results, warnings and errors')
    .action(async () => {
      const { quiet, ...flags } = command.opts();
      if (quiet) beQuiet();
      await Reflect.apply(await action(command.args[0], flags), undefined, [...command.processedArgs, flags]);
    });
}
