// Reads the trace files. README.md in this folder describes their notation.
import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';

const folder = new URL('./traces/', import.meta.url);
const EXTENSION = '.jsonl.gz';

export const traceNames = () => fs.readdirSync(folder).map((file) => file.slice(0, -EXTENSION.length));

const spellOutRuns = (_name, value) =>
  typeof value === 'string' ? value.replace(/<(\d+)\*([\s\S])>/g, (_run, length, byte) => byte.repeat(length)) : value;

/** Reads a trace, and splits its steps into legs. A leg is the steps between two reopenings of the store. */
export function readTrace(name) {
  const content = gunzipSync(fs.readFileSync(new URL(name + EXTENSION, folder))).toString();
  const [schema, ...steps] = content.match(/.+/g).map((line) => JSON.parse(line, spellOutRuns));
  const legs = [[]];
  for (const [i, step] of steps.entries()) {
    if (step.op === 'reopen') legs.push([]);
    else legs.at(-1).push({ step, where: `${name}, line ${i + 2}: ${step.op}` });
  }
  return { name, schema: { indexes: {}, foreign: [], ...schema }, legs };
}

/** Converts a string from a trace to bytes. A record number is returned unchanged. */
export const toArgument = (item) => (typeof item === 'string' ? Buffer.from(item, 'latin1') : item);

/** Converts a call's result to the notation of the traces. */
export function toAnswer(result) {
  if (result instanceof Uint8Array) return Buffer.from(result).toString('latin1');
  if (Array.isArray(result)) return result.map(toAnswer);
  if (typeof result !== 'object') return result ?? null;
  return [result.key, result.primaryKey, result.value].filter((part) => part !== undefined).map(toAnswer);
}

const fieldsOf = (value) => toAnswer(value).split('|');
const piecesOf = (field) => field.match(/[^,]+/g) ?? [];

export const KEY_CREATOR_ERROR = Object.assign(new Error('a field with ! has no key'), { code: 'KEY_CREATOR' });

export const keyCreatorFor = (index) => (value) => {
  const field = fieldsOf(value)[index.field] ?? '-';
  if (field.includes('!')) throw KEY_CREATOR_ERROR;
  if (field === '-') return undefined;
  return index.multiple ? piecesOf(field).map(toArgument) : toArgument(field);
};

export const nullifierFor = (index) => (value, parentKey) => {
  const fields = fieldsOf(value);
  const others = piecesOf(index.multiple ? fields[index.field] : '').filter((key) => key !== toAnswer(parentKey));
  return toArgument(fields.with(index.field, others.length > 0 ? others.join() : '-').join('|'));
};
