import { conformance } from '../suites/conformance.js';
import { embedded } from '../support/embedded-backend.js';

conformance(embedded);
