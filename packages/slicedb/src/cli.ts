#!/usr/bin/env node

/** `load HOME DB FILE`. With fewer, it is a call for help or a mistake. */
const LOAD_WORDS = 4;

async function main(args: string[]): Promise<void> {
  // Another core would have nothing to do while this one loads the program.
  const isLoad = args[0] === 'load' && args.length >= LOAD_WORDS;
  if (isLoad) (await import('./cli/store/first-thread.ts')).startFirstThread();
  await (await import('./cli/run.ts')).run(args);
}

void main(process.argv.slice(2));
