import { bulkRaces } from '../suites/bulk-races.js';
import { hotKeys } from '../suites/hot-keys.js';
import { isolation } from '../suites/isolation.js';
import { serialReplay } from '../suites/serial-replay.js';
import { embedded } from '../support/embedded-backend.js';

isolation(embedded);
hotKeys(embedded);
bulkRaces(embedded);
serialReplay(embedded);
