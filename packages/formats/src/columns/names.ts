/** Normalises a column name by removing what varies between exports: letter case, spaces and underscores. */
export const looseName = (name: string): string =>
  name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_]+/g, '');

/** Returns `name` if it is in `names`, or else the only name with the same `looseName`, or else undefined. */
export function matchName(name: string, names: readonly string[]): string | undefined {
  if (names.includes(name)) return name;
  const loose = looseName(name);
  const matches = names.filter((other) => looseName(other) === loose);
  return matches.length === 1 ? matches[0] : undefined;
}

/**
 * Returns a file's column names, with each name that loosely matches one in `known` changed to the known spelling. If
 * the matches only put the header's names in lower case (see `isLowered`), the remaining names are put in lower case
 * too.
 */
export function respell(names: readonly string[], known: readonly string[]): string[] {
  const spelled = [...names];
  for (const name of known) {
    const match = matchName(name, spelled);
    if (match !== undefined && !known.includes(match)) spelled[spelled.indexOf(match)] = name;
  }
  return isLowered(names, spelled, known) ? lowerTheRest(spelled, known) : spelled;
}

/**
 * Whether the header is all in CAPITALS or Title Case, so that its case carries no meaning, and every known name that
 * matches a header cell is that cell in lower case. At least one name must match.
 */
function isLowered(names: readonly string[], spelled: readonly string[], known: readonly string[]): boolean {
  const asked = names.flatMap((name, index) => (known.includes(spelled[index]) ? { name, as: spelled[index] } : []));
  if (asked.length === 0 || !asked.every(({ name, as }) => as !== name && as === name.toLowerCase())) return false;
  return [/\p{Ll}/u, /^\p{Ll}|\p{L}\p{Lu}/u].some((breach) => !names.some((name) => breach.test(name)));
}

function lowerTheRest(spelled: string[], known: readonly string[]): string[] {
  const lowered = spelled.map((name) => (known.includes(name) ? name : name.toLowerCase()));
  return new Set(lowered).size === lowered.length ? lowered : spelled;
}

/** Returns a unique name for every cell of a header, such as "column3" for an empty cell or "price_2" for a repeat. */
export function distinctNames(header: readonly string[]): string[] {
  const written = new Set(header);
  const taken = new Set<string>();
  return header.map((cell, index) => {
    const base = cell === '' ? `column${index + 1}` : cell;
    let name = base;
    for (let copy = 2; taken.has(name) || (name !== cell && written.has(name)); copy++) name = `${base}_${copy}`;
    taken.add(name);
    return name;
  });
}
