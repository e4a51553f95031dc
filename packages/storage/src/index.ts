export type * from './disk/disk.ts';
export { damaged, explain, systemCode } from './disk/failures.ts';
export { nodeDisk } from './disk/node-disk.ts';
export { NodeFile } from './disk/node-file.ts';
