import { conformance } from '../suites/conformance.js';
import { joined } from '../support/joined-backend.js';

conformance(joined);
