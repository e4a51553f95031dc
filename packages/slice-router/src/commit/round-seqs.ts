const MOST_KEPT = 2 ** 20;

/** The last commit of each recent round. Another opening knows its view only by the round. */
export class RoundSeqs {
  #first: number;
  #seqs = [0];

  constructor(startRound: number) {
    this.#first = startRound;
  }

  add(seq: number): void {
    if (this.#seqs.push(seq) <= MOST_KEPT) return;
    this.#seqs = this.#seqs.slice(MOST_KEPT / 2);
    this.#first += MOST_KEPT / 2;
  }

  of(round: number): number | undefined {
    return this.#seqs[round - this.#first];
  }
}
