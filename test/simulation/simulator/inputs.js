// The input files of a process's loads. They are real temporary files, and the real readers parse them.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { loadFile, readPiece } from '@slicedb/formats';

const PREFIX = path.join(os.tmpdir(), `slicedb-simulation-${randomUUID()}`);

/** The `FileSupport` of a simulated process. */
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

  /**
   * Runs the real `loadFile`, with simulated time stopped until it calls `target.load`. For a small file with declared
   * types, all of its asynchronous I/O happens before that call.
   */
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
      this.#process.scheduler.runInRealTime(() => new Promise(start));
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
