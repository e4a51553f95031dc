import { open } from 'slicedb';
import { tempHome } from './fixture.js';

/** What the suites in test/suites need of a backend. */
export const embedded = {
  name: 'embedded',
  embedded: true,
  /** A place for a new store, which is cleared away when the test ends. */
  newLocation: async () => tempHome(),
  open,
};
