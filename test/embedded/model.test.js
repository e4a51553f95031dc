import { modelHistories } from '../suites/model-histories.js';
import { embedded } from '../support/embedded-backend.js';

modelHistories(embedded);
