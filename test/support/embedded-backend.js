import { open } from 'slicedb';
import { tempHome } from './fixture.js';

/** What the suites in test/suites need of a backend. */
export const embedded = {
  name: 'embedded',
  embedded: true,
  /** A place for a new store. Its removal is handed to `whenDone`, which by default is Vitest's `onTestFinished`. */
  newLocation: async (whenDone) => tempHome(whenDone),
  open,
};
