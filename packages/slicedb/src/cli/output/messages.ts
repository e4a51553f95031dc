// Writes everything other than results to standard error: progress, notices, warnings and errors.
import { escaped, styled } from './terminal-text.ts';

const CLEAR_LINE = '\r\x1b[K';

let secrets: [secret: string, mask: string][] = [];
let isStatusShown = false;
let isQuiet = false;

/** Finds the passwords in the arguments' URLs, even malformed ones, so that messages can mask them. */
export function hideSecretsOf(args: readonly string[]): void {
  secrets = args
    .flatMap((arg) => arg.split(/,\s*(?=\w+:\/\/)/))
    .flatMap((url): typeof secrets => {
      const inUser = /:\/\/?[^:/]*(:.+@)/s.exec(url)?.[1];
      const inQuery = /password=[^&\s]+/i.exec(url)?.[0];
      return [
        [inUser ?? '', ':***@'],
        [inQuery ?? '', 'password=***'],
      ];
    })
    .filter(([secret]) => secret !== '')
    .flatMap(([secret, mask]): typeof secrets => [
      [secret, mask],
      [JSON.stringify(secret).slice(1, -1), mask],
    ]);
}

export const withoutSecrets = (text: string): string =>
  secrets.reduce((masked, [secret, mask]) => masked.replaceAll(secret, mask), text);

export function beQuiet(): void {
  isQuiet = true;
}

/** Shows a status line, which the next message or status replaces. An empty string clears it. */
export function showStatus(text: string): void {
  if (isQuiet || (text === '' && !isStatusShown)) return;
  process.stderr.write(CLEAR_LINE + text);
  isStatusShown = text !== '';
}

function write(prefix: string, lines: string[]): void {
  showStatus('');
  process.stderr.write(`${prefix}${lines.map((line) => escaped(withoutSecrets(line))).join('\n')}\n`);
}

export function say(message: string): void {
  if (!isQuiet) write('', [message]);
}

/** Prints a warning, even with --quiet. */
export function warn(message: string): void {
  write(`${styled('yellow', 'warning:', process.stderr)} `, [message]);
}

export function printError(...lines: string[]): void {
  write(`${styled('red', 'error:', process.stderr)} `, lines);
}
