// A `Channel` between two processes. Bytes keep their order, and come late and in pieces.

export class SimulatedChannel {
  #process;
  #other;
  #listener;
  /** What has come before anyone listened. Undefined stands for the end. */
  #early = [];
  #isEnded = false;
  #slowness;
  #busyUntil = 0;

  static pair(caller, owner) {
    const ends = [new SimulatedChannel(caller), new SimulatedChannel(owner)];
    [ends[1].#other, ends[0].#other] = ends;
    return ends;
  }

  constructor(process) {
    this.#process = process;
    this.#slowness = process.random.pick([0.1, 0.5, 2]);
    process.channels.add(this);
  }

  listen(onBytes, onEnd) {
    this.#listener = (bytes) => (bytes ? onBytes(bytes) : onEnd());
    for (const bytes of this.#early.splice(0)) this.#listener(bytes);
  }

  #hear(bytes) {
    if (this.#listener) this.#listener(bytes);
    else this.#early.push(bytes);
  }

  #post(deliver) {
    const { random, scheduler } = this.#process;
    const delay = random.fraction() * this.#slowness * (random.chance(0.02) ? 20 : 1);
    this.#busyUntil = Math.max(this.#busyUntil, scheduler.now + delay);
    scheduler.at(this.#busyUntil, deliver, this.#other.#process);
  }

  send(bytes) {
    const { random, faults, scheduler } = this.#process;
    const sentAt = scheduler.count;
    if (this.#isEnded || !faults.survives('before', 'message')) return;
    if (faults.strikes('broken channel')) return this.end();
    for (let start = 0; start < bytes.length; ) {
      const end = random.chance(0.15) ? random.between(start + 1, bytes.length) : bytes.length;
      const piece = Buffer.from(bytes.subarray(start, end));
      this.#post(() => this.#other.#receive(piece, sentAt));
      start = end;
    }
  }

  #receive(piece, sentAt) {
    this.#process.answeredAt = sentAt;
    if (!this.#isEnded && this.#process.faults.survives('after', 'message')) this.#hear(piece);
  }

  keepAlive() {}

  end() {
    const { channels, random, scheduler } = this.#process;
    if (this.#isEnded) return;
    this.#isEnded = true;
    channels.delete(this);
    scheduler.at(scheduler.now, () => this.#hear(undefined), this.#process);
    // The end may overtake what is on its way, which is then lost.
    if (random.chance(0.3)) this.#busyUntil = 0;
    this.#post(() => this.#other.end());
  }
}
