import { countingThroughKills } from '../suites/kills.js';

countingThroughKills(20);
