import { bulkRaces } from '../suites/bulk-races.js';
import { hotKeys } from '../suites/hot-keys.js';
import { isolation } from '../suites/isolation.js';
import { serialReplay } from '../suites/serial-replay.js';
import { writeOrderModel } from '../suites/write-order.js';
import { useServers } from '../support/postgres-backend.js';
import { twoProcesses } from '../support/two-sided-backend.js';

const backend = useServers();

isolation(backend);
hotKeys(backend);
bulkRaces(backend);
serialReplay(backend);
isolation(twoProcesses('this', backend));
writeOrderModel(backend);
