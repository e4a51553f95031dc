import { bulkRaces } from '../suites/bulk-races.js';
import { isolation } from '../suites/isolation.js';
import { serialReplay } from '../suites/serial-replay.js';
import { useServers } from '../support/postgres-backend.js';
import { twoProcesses } from '../support/two-sided-backend.js';

const backend = useServers();

isolation(backend);
bulkRaces(backend);
serialReplay(backend);
isolation(twoProcesses('this', backend));
