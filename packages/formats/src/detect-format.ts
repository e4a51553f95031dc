import { readBytes, type TextFile } from './input/file-window.ts';
import type { Span } from './input/lines.ts';
import type { Settings } from './settings.ts';

const HEAD = 64 * 1024;

/** By content first, since exports are often misnamed and standard input has no name. */
export function detectFormat(file: TextFile, span: Span, settings: Settings): NonNullable<Settings['format']> {
  if (settings.format) return settings.format;
  if (settings.columns || settings.delimiter) return 'csv';
  const head = readBytes(file, span.start, HEAD).toString().trimStart();
  if (/^\[\s*(\{|\]\s*$)/.test(head)) return 'json';
  if (/^\{\s*["}]/.test(head)) return spansLines(head) ? 'json' : 'jsonl';
  const isNamedJson = /\.(json|jsonl|ndjson)(\.gz)?$/i.test(file.name);
  if (isNamedJson && head.startsWith('[')) return 'json';
  return isNamedJson || /^.*[\r\n]+\{".*\}\s*[\r\n]/.test(head) ? 'jsonl' : 'csv';
}

/** Whether the first object is laid out over several lines, rather than being one line, good or bad. */
function spansLines(head: string): boolean {
  const [first, second = ''] = head.split(/[\r\n]+/, 2);
  return /^\{\s*$/.test(first) || /^\s*["}]/.test(second);
}
