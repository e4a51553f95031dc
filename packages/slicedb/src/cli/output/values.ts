import { isUtf8 } from 'node:buffer';
import { escaped } from './terminal-text.ts';

export const isFields = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));

/** Bytes as they are typed for a key: text, with `\\` for a backslash and `\ff` for a byte that is no text. */
function bytesText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const [text, special] = isUtf8(buffer)
    ? [buffer.toString(), /[^ -[\]-~\x80-\uffff]/g]
    : [buffer.toString('latin1'), /[^ -[\]-~]/g];
  return text.replace(special, (char) =>
    char === '\\' ? '\\\\' : `\\${char.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** What JSON has no form for, in one that it has. */
function jsonForm(value: unknown): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  if (typeof value !== 'object') return value ?? null;
  if (value instanceof Uint8Array) return bytesText(value);
  if (value instanceof Date) return value.toJSON();
  return value instanceof Map || value instanceof Set ? [...value] : value;
}

/** JSON on one line, safe to show on a terminal. */
export function jsonText(value: unknown): string {
  const json = JSON.stringify(value, function (this: Record<string, unknown>, name) {
    // The replacer's own argument has been through toJSON, which spells a Buffer as numbers.
    return jsonForm(this[name]);
  });
  return escaped(json);
}

/** A value as one cell of a table or a CSV file. */
export function cellText(value: unknown): string {
  const form = jsonForm(value);
  if (form === null) return '';
  return typeof form === 'string' ? form : jsonText(form);
}
