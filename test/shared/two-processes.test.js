import { isolation } from '../suites/isolation.js';
import { serialReplay } from '../suites/serial-replay.js';
import { twoProcesses } from '../support/two-sided-backend.js';

isolation(twoProcesses('this'));
isolation(twoProcesses('the other'));
serialReplay(twoProcesses('the other'));
