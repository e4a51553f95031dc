import { largeData } from '../suites/large-data.js';
import { useServers } from '../support/postgres-backend.js';

largeData(useServers());
