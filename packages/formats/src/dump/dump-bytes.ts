// Encodes and decodes the two byte formats of Berkeley DB's db_dump: hex ("bytevalue") and printable ("print"). The
// functions use buffers, because the largest value in hex is longer than a string can be.

const BACKSLASH = 0x5c;
const SPACE = 0x20;
const LF = 0x0a;
const DIGITS = Buffer.from('0123456789abcdef');
const DIGIT_VALUES = Int16Array.from({ length: 256 }, (_, byte) => {
  const digit = Number.parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(digit) ? -256 : digit;
});

/** Returns the byte that the two hex digits at `at` encode, or a negative number if they are not hex digits. */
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

/** Decodes the printable format, where `\\` is a backslash and `\0a` a byte in hex. Returns undefined if malformed. */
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

/** Encodes a key or a value as one line of a dump. */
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
