import { invalid, MAX_SLICES } from '@slicedb/encoding';

const EXAMPLE = 'postgres://user:password@host:5432/database';
/**
 * After the host, an @ is allowed only in a parameter's value. Anywhere else, it means that the password has an
 * unescaped /, ? or #. Messages would then show part of the password as the host or database.
 */
const WELL_FORMED = /^postgres(ql)?:\/\/[^/?#]*([/?#][^@]*)?$/i;
const VALUE = /([?&]\w+=)[^&#]*/g;

/** The message names the URL by its position, because the URL may contain a password. */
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
