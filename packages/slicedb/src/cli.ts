#!/usr/bin/env node

async function main(args: string[]): Promise<void> {
  // Another core would have nothing to do while this one loads the program.
  if (args[0] === 'load') (await import('./cli/store/first-thread.ts')).startFirstThread();
  await (await import('./cli/run.ts')).run(args);
}

void main(process.argv.slice(2));
