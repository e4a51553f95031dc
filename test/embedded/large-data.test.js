import { largeData } from '../suites/large-data.js';
import { embedded } from '../support/embedded-backend.js';

largeData(embedded);
