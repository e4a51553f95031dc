import { contract } from '../suites/contract.js';
import { useServers } from '../support/postgres-backend.js';

const backend = useServers();

contract(backend);
