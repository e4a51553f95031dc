import { contract } from '../suites/contract.js';
import { modelHistories } from '../suites/model-histories.js';
import { useServers } from '../support/postgres-backend.js';

const backend = useServers();

contract(backend);
modelHistories(backend);
