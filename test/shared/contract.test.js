import { contract } from '../suites/contract.js';
import { joined } from '../support/joined-backend.js';

contract(joined);
