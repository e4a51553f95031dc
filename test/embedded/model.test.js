import { modelHistories } from '../suites/model-histories.js';
import { embedded } from '../support/embedded-backend.js';
import { tunedPlain } from '../support/tuned-backends.js';

modelHistories(embedded);
modelHistories(tunedPlain);
