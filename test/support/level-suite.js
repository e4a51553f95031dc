/** Runs abstract-level's own tests on SliceLevel and prints TAP: `node level-suite.js FOLDER`. */
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import suite from 'abstract-level/test/index.js';
import tape from 'tape';
import { SliceLevel } from '../../dist/level.js';

const [folder] = process.argv.slice(2);
/**
 * Maps each database to the object that the tests close. That is the database itself or, in the suite's second pass,
 * its sublevel 'test'.
 */
const subjects = new Map();
let made = 0;

class TrackedLevel extends SliceLevel {
  sublevel(name, options) {
    const sublevel = super.sublevel(name, options);
    if (name === 'test') subjects.set(this, sublevel);
    return sublevel;
  }
}

/** Ignores LEVEL_STATUS_LOCKED, because one test of hooks deliberately leaves its database unable to close. */
function ignoreLocked(error) {
  if ((error.cause ?? error).code !== 'LEVEL_STATUS_LOCKED') throw error;
}

/** Deletes the stores that their tests have closed. The suite creates a thousand stores, too many to keep. */
function removeFinished() {
  for (const [db, subject] of subjects) {
    if (subject.status !== 'closed') continue;
    subjects.delete(db);
    db.close().then(() => rm(db.location, { recursive: true, force: true }), ignoreLocked);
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
