import { Failure, OutputClosed } from '../failures.ts';

/** Writes to standard output, and resolves once the data has been written. */
export function print(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(data, (error) => {
      if (!error) resolve();
      else if ('code' in error && error.code === 'EPIPE') reject(new OutputClosed());
      else reject(new Failure(`Cannot write the output: ${error.message}`));
    });
  });
}

export const printLines = (lines: readonly string[]): Promise<void> => print(`${lines.join('\n')}\n`);
