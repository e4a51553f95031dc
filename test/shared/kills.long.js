import { countingThroughKills } from '../suites/kills.js';

countingThroughKills(20);
countingThroughKills(100);
