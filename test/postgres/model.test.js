import { modelHistories } from '../suites/model-histories.js';
import { useServers } from '../support/postgres-backend.js';

modelHistories(useServers());
