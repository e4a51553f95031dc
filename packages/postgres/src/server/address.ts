import { invalid, MAX_SLICES } from '@slicedb/encoding';

const EXAMPLE = 'postgres://user:password@host:5432/database';
/**
 * After the host, an @ belongs only in a parameter's value. Elsewhere it means that a password has a /, ? or #, and part
 * of that would be shown as the host or database.
 */
const WELL_FORMED = /^postgres(ql)?:\/\/[^/?#]*([/?#][^@]*)?$/i;
const VALUE = /([?&]\w+=)[^&#]*/g;

/** No message repeats a URL, since it may hold a password. */
export const malformedUrl = (position: number): Error =>
  invalid(`URL ${position + 1} does not have the form ${EXAMPLE}. Percent-encode any / ? # @ or % in its parts.`);

export function checkUrls(urls: readonly string[]): void {
  if (!Array.isArray(urls) || urls.length === 0 || urls.length > MAX_SLICES) {
    throw invalid(`A store on PostgreSQL needs an array of 1 to ${MAX_SLICES} URLs, such as ['${EXAMPLE}'].`);
  }
  for (const [position, url] of urls.entries()) {
    if (typeof url !== 'string' || !WELL_FORMED.test(url.replace(VALUE, '$1'))) throw malformedUrl(position);
  }
}
