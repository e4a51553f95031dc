export { openFormat1 } from './backend.ts';
export { migrate, removeOldFiles } from './migrate.ts';
export { salvageFormat1 } from './salvage.ts';
