import { isCustom, type PortableDatabase, type PortableIndex } from '@slicedb/core';
import { quoted } from '@slicedb/formats';
import { say } from './messages.ts';

const bindingNeeded = (side: string, binding: PortableDatabase['key']): string[] =>
  isCustom(binding) ? [`the ${side} binding ${quoted(binding.custom)}`] : [];

function neededByIndex({ name, field, key, foreign }: PortableIndex): string[] {
  return [
    ...(field === undefined ? ['the key creator'] : []),
    ...bindingNeeded('key', key),
    ...(foreign?.nullifier ? ['the nullify function'] : []),
  ].map((code) => `${code} of its index ${quoted(name)}`);
}

/**
 * Tells the user which functions and custom bindings these databases need, because stores and exports contain no code.
 */
export function sayNeededCode(databases: PortableDatabase[]): void {
  for (const { name, key, value, sliceBy, indexes } of databases) {
    const needed = [
      ...bindingNeeded('key', key),
      ...bindingNeeded('value', value),
      ...(sliceBy === 'function' ? ['the slice callback'] : []),
      ...indexes.flatMap(neededByIndex),
    ];
    if (needed.length === 0) continue;
    say(
      `The data of ${quoted(name)} is whole, but code is not kept. A program or --schema gives ${needed.join(', ')}.`,
    );
  }
}
