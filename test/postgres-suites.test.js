import { bulkRaces } from './suites/bulk-races.js';
import { conformance } from './suites/conformance.js';
import { isolation } from './suites/isolation.js';
import { serialReplay } from './suites/serial-replay.js';
import { useServers } from './support/postgres-backend.js';

const backend = useServers();

conformance(backend);
isolation(backend);
bulkRaces(backend);
serialReplay(backend);
