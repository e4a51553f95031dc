import { loadWorkloads } from './loads.js';
import { postgresWorkloads } from './postgres.js';
import { recordWorkloads } from './records.js';

/**
 * A workload has a `name`, a `title`, a `unit`, its `contestants`, and `run(arena, contestant)`, which gives one run's
 * `value` in that unit. It may have `targets`, an `obstacle()` that says why it cannot run here, and `projected`, which
 * puts it in the table of projected scaling.
 */
export function allWorkloads(scale) {
  const size = (full) => Math.max(1, Math.round(full * scale));
  return [...loadWorkloads(size), ...recordWorkloads(size), ...postgresWorkloads(size)];
}
