import { largeDeletes } from '../suites/large-deletes.js';
import { modelHistories } from '../suites/model-histories.js';
import { onlineBuilds } from '../suites/online-builds.js';
import { writeOrder } from '../suites/write-order.js';
import { tunedClient, tunedOwner } from '../support/tuned-backends.js';

for (const backend of [tunedOwner, tunedClient]) {
  onlineBuilds(backend);
  largeDeletes(backend);
  writeOrder(backend);
}
modelHistories(tunedClient);
