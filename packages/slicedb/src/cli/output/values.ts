import { isUtf8 } from 'node:buffer';
import { escaped } from './terminal-text.ts';

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));

/**
 * Formats bytes as they are typed on the command line. Printable text stays as it is, a backslash becomes `\\`, and any
 * other byte becomes a backslash and two hex digits, such as `\ff`.
 */
function bytesText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const [text, special] = isUtf8(buffer)
    ? [buffer.toString(), /[^ -[\]-~\x80-\uffff]/g]
    : [buffer.toString('latin1'), /[^ -[\]-~]/g];
  return text.replace(special, (char) =>
    char === '\\' ? '\\\\' : `\\${char.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** Converts a value that JSON cannot represent, such as a bigint or a Map, into one that it can. */
function jsonForm(value: unknown): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  if (typeof value !== 'object') return value ?? null;
  if (value instanceof Uint8Array) return bytesText(value);
  if (value instanceof Date) return value.toJSON();
  return value instanceof Map || value instanceof Set ? [...value] : value;
}

/** Returns a value as one line of JSON that is safe to show on a terminal. */
export function jsonText(value: unknown): string {
  const json = JSON.stringify(value, function (this: Record<string, unknown>, name) {
    // Use the original value. The replacer's argument has been through toJSON, which turns a Buffer into numbers.
    return jsonForm(this[name]);
  });
  return escaped(json);
}

/** Returns the text of a value for one cell of a table or a CSV file. */
export function cellText(value: unknown): string {
  const form = jsonForm(value);
  if (form === null) return '';
  return typeof form === 'string' ? form : jsonText(form);
}
