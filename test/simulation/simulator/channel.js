// A simulated `Channel` between two processes. Bytes arrive in order, but with random delays and split at random
// points.

export class SimulatedChannel {
  #process;
  #other;
  #listener;
  /** The chunks that arrived before `listen` was called. An undefined element marks the end of the stream. */
  #buffered = [];
  #isEnded = false;
  #maxDelay;
  #busyUntil = 0;

  static pair(caller, owner) {
    const ends = [new SimulatedChannel(caller), new SimulatedChannel(owner)];
    [ends[1].#other, ends[0].#other] = ends;
    return ends;
  }

  constructor(process) {
    this.#process = process;
    this.#maxDelay = process.random.pick([0.1, 0.5, 2]);
    process.channels.add(this);
  }

  listen(onBytes, onEnd) {
    this.#listener = (bytes) => (bytes ? onBytes(bytes) : onEnd());
    for (const bytes of this.#buffered.splice(0)) this.#listener(bytes);
  }

  #deliver(bytes) {
    if (this.#listener) this.#listener(bytes);
    else this.#buffered.push(bytes);
  }

  #schedule(deliver) {
    const { random, scheduler } = this.#process;
    const delay = random.fraction() * this.#maxDelay * (random.chance(0.02) ? 20 : 1);
    this.#busyUntil = Math.max(this.#busyUntil, scheduler.now + delay);
    scheduler.at(this.#busyUntil, deliver, this.#other.#process);
  }

  send(bytes) {
    const { random, faults, scheduler } = this.#process;
    const sentAt = scheduler.count;
    if (this.#isEnded || !faults.tryStep('before', 'message')) return;
    if (faults.fires('broken channel')) return this.end();
    for (let start = 0; start < bytes.length; ) {
      const end = random.chance(0.15) ? random.between(start + 1, bytes.length) : bytes.length;
      const piece = Buffer.from(bytes.subarray(start, end));
      this.#schedule(() => this.#other.#receive(piece, sentAt));
      start = end;
    }
  }

  #receive(piece, sentAt) {
    this.#process.messageSentAt = sentAt;
    if (!this.#isEnded && this.#process.faults.tryStep('after', 'message')) this.#deliver(piece);
  }

  keepAlive() {}

  end() {
    const { channels, random, scheduler } = this.#process;
    if (this.#isEnded) return;
    this.#isEnded = true;
    channels.delete(this);
    scheduler.at(scheduler.now, () => this.#deliver(undefined), this.#process);
    // The close may overtake bytes in flight, which are then lost.
    if (random.chance(0.3)) this.#busyUntil = 0;
    this.#schedule(() => this.#other.end());
  }
}
