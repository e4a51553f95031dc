import { largeDeletes } from '../suites/large-deletes.js';
import { onlineBuilds } from '../suites/online-builds.js';
import { writeOrder } from '../suites/write-order.js';
import { tunedPlain } from '../support/tuned-backends.js';

onlineBuilds(tunedPlain);
largeDeletes(tunedPlain);
writeOrder(tunedPlain);
