import { bulkRaces } from '../suites/bulk-races.js';
import { hotKeys } from '../suites/hot-keys.js';
import { isolation } from '../suites/isolation.js';
import { serialReplay } from '../suites/serial-replay.js';
import { joined } from '../support/joined-backend.js';

isolation(joined);
hotKeys(joined);
bulkRaces(joined);
serialReplay(joined);
