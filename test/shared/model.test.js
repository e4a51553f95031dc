import { modelHistories } from '../suites/model-histories.js';
import { joined } from '../support/joined-backend.js';

modelHistories(joined);
