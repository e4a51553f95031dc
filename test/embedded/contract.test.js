import { contract } from '../suites/contract.js';
import { embedded } from '../support/embedded-backend.js';

contract(embedded);
