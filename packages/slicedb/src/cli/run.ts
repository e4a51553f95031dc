import { CommanderError } from 'commander';
import { Failure, OutputClosed, UsageError } from './failures.ts';
import { Interrupted } from './interruption.ts';
import { complain, hideSecretsOf, say } from './output/messages.ts';
import { createProgram } from './program.ts';

/** Runs one command, and sets the exit code. */
export async function run(args: string[]): Promise<void> {
  hideSecretsOf(args);
  // A failed write is reported to its callback. A closed standard error must not end a load.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  process.once('beforeExit', complainOfStandstill);
  try {
    await createProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = report(error);
  } finally {
    process.off('beforeExit', complainOfStandstill);
  }
}

/** Node ends without a word, and with 0, once nothing is left that could settle a promise. */
function complainOfStandstill(): void {
  complain(
    'The command did not finish: it waits for a promise that nothing will settle.',
    'Check any --schema module.',
  );
  process.exitCode = 1;
}

function report(error: unknown): number {
  if (error instanceof OutputClosed) return 0;
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof Interrupted) {
    say(error.message);
    return error.exitCode;
  }
  if (!(error instanceof Error)) complain(String(error));
  else if (error instanceof Failure) complain(error.message, ...error.advice);
  else if ('code' in error && error.code === 'DB_SECONDARY_BAD')
    complain(error.message, '--schema MODULE gives a command its functions.');
  else if (error instanceof UsageError || 'code' in error) complain(error.message);
  else complain(...(error.stack ?? error.message).split('\n'));
  return error instanceof UsageError ? 2 : 1;
}
