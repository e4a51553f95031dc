#!/usr/bin/env node

/** The number of arguments in `load HOME DB FILE`. With fewer, the command is a request for help or a mistake. */
const MIN_LOAD_ARGUMENTS = 4;

async function main(args: string[]): Promise<void> {
  // Start a load's first worker thread early, so that it boots on another core while this one imports the program.
  const isLoad = args[0] === 'load' && args.length >= MIN_LOAD_ARGUMENTS;
  if (isLoad) (await import('./cli/store/first-thread.ts')).startFirstThread();
  await (await import('./cli/run.ts')).run(args);
}

void main(process.argv.slice(2));
