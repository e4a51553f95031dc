import { CommanderError } from 'commander';
import { Failure, OutputClosed, UsageError } from './failures.ts';
import { Interrupted } from './interruption.ts';
import { hideSecretsOf, printError, say } from './output/messages.ts';
import { createProgram } from './program.ts';

/** Runs one command, and sets the exit code. */
export async function run(args: string[]): Promise<void> {
  hideSecretsOf(args);
  // Ignore the streams' error events. `print` sees a failed write in its callback, and a closed standard error must not
  // end a load.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  process.once('beforeExit', reportHang);
  try {
    await createProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = report(error);
  } finally {
    process.off('beforeExit', reportHang);
  }
}

/** Reports a command that hangs. Node would otherwise exit silently with code 0 once the event loop is empty. */
function reportHang(): void {
  printError(
    'The command did not finish: it waits for a promise that nothing will settle.',
    'Check any --schema module.',
  );
  process.exitCode = 1;
}

/** Prints an error, and returns the exit code for it. */
function report(error: unknown): number {
  if (error instanceof OutputClosed) return 0;
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof Interrupted) {
    say(error.message);
    return error.exitCode;
  }
  if (!(error instanceof Error)) printError(String(error));
  else if (error instanceof Failure) printError(error.message, ...error.advice);
  else if ('code' in error && error.code === 'DB_SECONDARY_BAD')
    printError(error.message, '--schema MODULE gives a command its functions.');
  else if (error instanceof UsageError || 'code' in error) printError(error.message);
  else printError(...(error.stack ?? error.message).split('\n'));
  return error instanceof UsageError ? 2 : 1;
}
