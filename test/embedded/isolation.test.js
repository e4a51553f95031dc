import { bulkRaces } from '../suites/bulk-races.js';
import { isolation } from '../suites/isolation.js';
import { serialReplay } from '../suites/serial-replay.js';
import { embedded } from '../support/embedded-backend.js';

isolation(embedded);
bulkRaces(embedded);
serialReplay(embedded);
