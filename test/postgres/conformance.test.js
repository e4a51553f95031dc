import { conformance } from '../suites/conformance.js';
import { useServers } from '../support/postgres-backend.js';

conformance(useServers());
