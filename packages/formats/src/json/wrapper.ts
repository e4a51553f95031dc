const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}');
const LONGEST_NAME = 1024;

/** Tracks the nesting of a JSON document that wraps the records, byte by byte, to find the paths of its arrays. */
export class Wrapper {
  /** For each open bracket, whether it opens an object, and the name of the field whose value it opens. */
  readonly #open: { isObject: boolean; name: string | undefined }[] = [];
  readonly #string: number[] = [];
  #inString = false;
  #isEscaped = false;

  get depth(): number {
    return this.#open.length;
  }

  /**
   * Consumes a byte. If the byte opens an array that is a field of an object, and is not inside another array, returns
   * the array's dotted path.
   */
  take(byte: number): string | undefined {
    if (this.#inString) this.#takeInString(byte);
    else if (byte === QUOTE) {
      this.#inString = true;
      this.#string.length = 0;
    } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) this.#open.pop();
    else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
      this.#open.push({ isObject: byte === OPEN_OBJECT, name: this.#open.at(-1)?.isObject ? this.#name() : undefined });
      const names = byte === OPEN_ARRAY ? this.#open.slice(1).map(({ name }) => name) : [];
      if (names.length > 0 && !names.includes(undefined)) return names.join('.');
    }
    return undefined;
  }

  #takeInString(byte: number): void {
    this.#inString = this.#isEscaped || byte !== QUOTE;
    this.#isEscaped = !this.#isEscaped && byte === BACKSLASH;
    if (this.#inString && this.#string.length < LONGEST_NAME) this.#string.push(byte);
  }

  #name(): string | undefined {
    try {
      return JSON.parse(`"${Buffer.from(this.#string)}"`);
    } catch {
      return undefined;
    }
  }
}

/** Returns the paths of the arrays of objects inside the first object of `head`, which may be incomplete. */
export function recordPaths(head: Buffer, deepest: number): string[] {
  const wrapper = new Wrapper();
  const paths = new Set<string>();
  let entered: string | undefined;
  for (const byte of head) {
    if (byte <= 0x20) {
      if (wrapper.depth > 0) wrapper.take(byte);
      continue;
    }
    if (entered !== undefined && byte === OPEN_OBJECT) paths.add(entered);
    entered = wrapper.take(byte);
    if (wrapper.depth === 0 || wrapper.depth > deepest) break;
  }
  return [...paths];
}
