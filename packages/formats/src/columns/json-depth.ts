import { MAX_NESTING } from '@slicedb/encoding';

export const TOO_DEEP = `nests more than ${MAX_NESTING} levels deep, which is the most for a value`;

/** A fast precheck: text with few opening brackets cannot be nested too deeply. */
function hasManyBrackets(text: string): boolean {
  let count = 0;
  for (const bracket of '[{') {
    for (let at = text.indexOf(bracket); at >= 0 && count <= MAX_NESTING; at = text.indexOf(bracket, at + 1)) count++;
  }
  return count > MAX_NESTING;
}

/**
 * Whether JSON text is nested deeper than a value may be. The text may be incomplete. It is not parsed, because the
 * parsed value would take far more memory than the text.
 */
export function isTooDeep(text: string): boolean {
  if (text.length <= MAX_NESTING || !hasManyBrackets(text)) return false;
  let inString = false;
  for (let at = 0, depth = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += Number(character === '\\');
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > MAX_NESTING) return true;
  }
  return false;
}
