import { readFileSync } from 'node:fs';
import { type Argument, Command, Option } from 'commander';
import { type Definition, definitions } from './definitions.ts';
import { beQuiet, withoutSecrets } from './output/messages.ts';
import { escaped, hasColour, styled } from './output/terminal-text.ts';

const exampleText = (examples: string[]): string =>
  `\n${styled('bold', 'Examples:')}\n${examples.map((example) => `  slicedb ${example}`).join('\n')}`;

function argumentTerm(argument: Argument): string {
  const term = `${argument.name()}${argument.variadic ? '...' : ''}`;
  return argument.required ? term : `[${term}]`;
}

function version(): string {
  // At run time this code is in dist/, and package.json is in the folder above.
  const manifest: { version: string } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  return manifest.version;
}

export function createProgram(): Command {
  const program = new Command('slicedb')
    .description('A transactional key/value store that loads data on every core.')
    .version(version())
    .enablePositionalOptions()
    .exitOverride()
    .configureHelp({
      styleTitle: (title) => styled('bold', title),
      subcommandTerm: (command) => [command.name(), ...command.registeredArguments.map(argumentTerm)].join(' '),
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
    .usage(`${definition.arguments.map(argumentTerm).join(' ')} [options]`)
    .showHelpAfterError(`Run slicedb ${name} --help for its options and examples.`)
    .addHelpText('after', exampleText(examples));
  for (const argument of definition.arguments) command.addArgument(argument);
  for (const option of definition.options ?? []) command.addOption(option);
  command
    .option('--schema <MODULE>', "run this module's default export on the store, to give function callbacks")
    .addOption(new Option('--upgrade').hideHelp())
    .option('-q, --quiet', 'say nothing but results, warnings and errors')
    .action(async () => {
      const { quiet, ...flags } = command.opts();
      if (quiet) beQuiet();
      await Reflect.apply(await action(command.args[0], flags), undefined, [...command.processedArgs, flags]);
    });
}
