/** Runs abstract-level's own tests on SliceLevel and prints TAP: `node level-suite.js FOLDER`. */
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import suite from 'abstract-level/test/index.js';
import tape from 'tape';
import { SliceLevel } from '../../dist/level.js';

const [folder] = process.argv.slice(2);
/** Each database with what the tests close: itself or, in the suite's second pass, its sublevel 'test'. */
const subjects = new Map();
let made = 0;

class TrackedLevel extends SliceLevel {
  sublevel(name, options) {
    const sublevel = super.sublevel(name, options);
    if (name === 'test') subjects.set(this, sublevel);
    return sublevel;
  }
}

/** One test of hooks leaves its database unable to close, on purpose. */
function passOverLocked(error) {
  if ((error.cause ?? error).code !== 'LEVEL_STATUS_LOCKED') throw error;
}

/** The suite makes a thousand stores, so each goes as soon as the test that closed it has ended. */
function removeFinished() {
  for (const [db, subject] of subjects) {
    if (subject.status !== 'closed') continue;
    subjects.delete(db);
    db.close().then(() => rm(db.location, { recursive: true, force: true }), passOverLocked);
  }
}

suite({
  test: (...definition) => tape(...definition).on('end', removeFinished),
  factory(options) {
    const db = new TrackedLevel(join(folder, String(made++)), { slices: 2, ...options });
    subjects.set(db, db);
    return db;
  },
});
