/** A fixed sequence of random overwrites of the inventory. */
import { type DataSet, type Item, type ItemAt, itemOf, nameOf, scatter } from './inventory.ts';

const STEPS_PER_RENAME = 4;
const UNTOUCHED = -1;

const rowOf = (step: number, data: DataSet): number => scatter(step, 10) % data.rows;

/** Returns the item that a step writes. A renamed item takes an existing name, so lookups find about as many items. */
export function overwriteOf(step: number, data: DataSet): Item {
  const item = itemOf(rowOf(step, data), data);
  item.quantity = scatter(step, 11) % 997;
  if (step % STEPS_PER_RENAME === 0) item.name = nameOf(scatter(step, 12) % data.names, data);
  return item;
}

/** Returns a function that gives each row's item after the first `count` steps. */
export function afterOverwrites(data: DataSet, count: number): ItemAt {
  if (count === 0) return (row) => itemOf(row, data);
  const lastSteps = new Int32Array(data.rows).fill(UNTOUCHED);
  for (let step = 0; step < count; step++) lastSteps[rowOf(step, data)] = step;
  return (row) => (lastSteps[row] === UNTOUCHED ? itemOf(row, data) : overwriteOf(lastSteps[row], data));
}
