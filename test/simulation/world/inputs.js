// The files that a process loads. They are real, and the real readers read them.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { loadFile, readPiece } from '@slicedb/formats';

const PREFIX = path.join(os.tmpdir(), `slicedb-simulation-${randomUUID()}`);

/** A `FileSupport`. */
export class Inputs {
  #process;
  #paths = [];

  constructor(process) {
    this.#process = process;
  }

  write(text) {
    const file = `${PREFIX}-${this.#process.name}-${this.#paths.length}.csv`;
    this.#paths.push(file);
    fs.writeFileSync(file, text);
    return file;
  }

  remove() {
    for (const file of this.#paths.splice(0)) fs.rmSync(file, { force: true });
  }

  /** With a small file of known types, `loadFile` waits for the system only before it turns to the store. */
  loadFile(target, file, options) {
    return new Promise((resolve, reject) => {
      const start = (resume) => {
        const load = (...args) => {
          resume();
          return target.load(...args);
        };
        loadFile({ ...target, load }, file, options)
          .then(resolve, reject)
          .finally(resume);
      };
      this.#process.scheduler.outside(() => new Promise(start));
    });
  }

  async readerFor() {
    return this.readPiece;
  }

  readPiece = (plan, piece, sink) => {
    const forText = (describe) => {
      const textSink = sink.forText(describe);
      this.#process.tally(`path: a file is read ${textSink ? 'by the row kernel' : 'row by row'}`);
      return textSink;
    };
    return readPiece(plan, piece, { forText, record: (...row) => sink.record(...row) });
  };
}
