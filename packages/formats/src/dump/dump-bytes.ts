// The two spellings of bytes in a dump. They work on buffers, since the largest value does not fit a string in hex.

const BACKSLASH = 0x5c;
const SPACE = 0x20;
const LF = 0x0a;
const DIGITS = Buffer.from('0123456789abcdef');
const DIGIT_VALUES = Int16Array.from({ length: 256 }, (_, byte) => {
  const digit = Number.parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(digit) ? -256 : digit;
});

/** Negative unless two hex digits lie at `at`. */
const hexAt = (text: Uint8Array, at: number): number =>
  at + 1 < text.length ? DIGIT_VALUES[text[at]] * 16 + DIGIT_VALUES[text[at + 1]] : -1;

export function fromHex(text: Uint8Array): Buffer | undefined {
  const bytes = Buffer.allocUnsafe(Math.ceil(text.length / 2));
  for (let at = 0; at < bytes.length; at++) {
    const byte = hexAt(text, at * 2);
    if (byte < 0) return undefined;
    bytes[at] = byte;
  }
  return bytes;
}

/** Reads text in which `\\` is a backslash and `\0a` any byte. */
export function fromPrintable(text: Uint8Array): Buffer | undefined {
  const bytes = Buffer.allocUnsafe(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    let byte = text[at];
    if (byte === BACKSLASH && text[++at] !== BACKSLASH) byte = hexAt(text, at++);
    if (byte < 0) return undefined;
    bytes[length++] = byte;
  }
  return bytes.subarray(0, length);
}

/** One line of a dump's data. */
export function dumpLine(bytes: Uint8Array, isPrintable: boolean): Buffer {
  const line = Buffer.allocUnsafe(bytes.length * (isPrintable ? 3 : 2) + 2);
  let length = 0;
  line[length++] = SPACE;
  for (const byte of bytes) {
    const isPlain = isPrintable && byte >= SPACE && byte < 0x7f;
    if (isPrintable && (!isPlain || byte === BACKSLASH)) line[length++] = BACKSLASH;
    if (isPlain) line[length++] = byte;
    else {
      line[length++] = DIGITS[byte >> 4];
      line[length++] = DIGITS[byte & 15];
    }
  }
  line[length++] = LF;
  return line.subarray(0, length);
}
