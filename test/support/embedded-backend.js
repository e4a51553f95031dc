import { open } from 'slicedb';
import { tempHome } from './fixture.js';

/** The embedded backend, in the form that the suites in test/suites take. */
export const embedded = {
  name: 'embedded',
  embedded: true,
  /** Returns a path for a new store. `whenDone` registers its removal, and defaults to Vitest's `onTestFinished`. */
  newLocation: async (whenDone) => tempHome(whenDone),
  open,
};
