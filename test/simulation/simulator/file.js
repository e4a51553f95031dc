// A simulated file. It has two copies of its contents: one in the page cache and one on the disk.

const ZEROS = Buffer.alloc(2 ** 16);

/** The bytes of a file. Trailing zeros are not stored, so that preallocated files take little memory. */
class Contents {
  size = 0;
  #bytes = ZEROS.subarray(0, 0);

  /** Applies a write, { position, length, bytes }, or a truncation, { size }. A write without `bytes` writes zeros. */
  apply({ position, length, bytes, size }) {
    const held = this.#bytes.length;
    if (size !== undefined) {
      this.#bytes.fill(0, Math.min(size, held));
      this.size = size;
      return;
    }
    const end = position + length;
    this.size = Math.max(this.size, end);
    if (!bytes) {
      this.#bytes.fill(0, Math.min(position, held), Math.min(end, held));
      return;
    }
    if (end > held) this.#bytes = Buffer.concat([this.#bytes], end > 4096 ? end * 2 : end);
    this.#bytes.set(bytes, position);
  }

  read(target, position) {
    const length = Math.max(0, Math.min(target.length, this.size - position));
    const held = this.#bytes.subarray(position, position + length);
    target.set(held);
    target.fill(0, held.length, length);
    return length;
  }

  clone() {
    const copy = new Contents();
    copy.size = this.size;
    copy.#bytes = Buffer.from(this.#bytes);
    return copy;
  }
}

export function writeChange(parts, position) {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const blank = parts.length === 1 && length <= ZEROS.length && ZEROS.compare(parts[0], 0, length, 0, length) === 0;
  return { position, length, bytes: blank ? undefined : Buffer.concat(parts) };
}

export const partOf = ({ position, bytes }, start, end) => ({
  position: start,
  length: end - start,
  bytes: bytes?.subarray(start - position, end - position),
});

export class SimulatedFile {
  cache = new Contents();
  isRemoved = false;
  #disk = new Contents();
  #unsynced = [];
  /** Whether the page cache holds data that a failed sync did not write to the disk. */
  #diverged = false;
  #machine;

  constructor(machine) {
    this.#machine = machine;
  }

  change(change) {
    for (const lag of this.#machine.lags) lag.recordChange(this, this.cache.clone());
    this.cache.apply(change);
    this.#unsynced.push(change);
  }

  /** Changes a byte of a synced file behind the back of every process. */
  flipBits(position, mask) {
    const bytes = Buffer.of(this.bytes[position] ^ mask);
    for (const contents of [this.cache, this.#disk]) contents.apply({ position, length: 1, bytes });
  }

  get bytes() {
    const bytes = Buffer.allocUnsafe(this.cache.size);
    this.cache.read(bytes, 0);
    return bytes;
  }

  /**
   * Returns a random sector boundary within a write, or the start of the write, as the position at which to tear it.
   */
  randomSectorBoundary({ position, length }) {
    const { random, sectorSize } = this.#machine;
    const edge = position + random.below(length + 1);
    return Math.max(position, edge - (edge % sectorSize));
  }

  sync() {
    for (const change of this.#unsynced.splice(0)) this.#disk.apply(change);
  }

  /** Keeps, tears or loses each unsynced change, independently of the others. */
  #syncSome() {
    const { random, tally } = this.#machine;
    for (const change of this.#unsynced.splice(0)) {
      const fate = random.weighted({ kept: 3, lost: 2, torn: change.length ? 1 : 0 });
      tally(`unsynced write ${fate}`);
      if (fate === 'kept') this.#disk.apply(change);
      if (fate !== 'torn') continue;
      const inner = [this.randomSectorBoundary(change), this.randomSectorBoundary(change)].sort((a, b) => a - b);
      const edges = [change.position, ...inner, change.position + change.length];
      for (let i = 0; i < 3; i++) if (random.chance(0.5)) this.#disk.apply(partOf(change, edges[i], edges[i + 1]));
    }
  }

  /** Fails a sync as Linux does: data that was not written stays readable in the cache, but no later sync writes it. */
  failSync() {
    this.#syncSome();
    this.#disk.apply({ size: this.cache.size });
    this.#diverged = true;
  }

  cutPower() {
    if (this.#unsynced.length === 0 && !this.#diverged) return;
    this.#syncSome();
    this.cache = this.#disk.clone();
    this.#diverged = false;
  }
}
