export { createCopyTarget } from './bulk/copy-target.ts';
export { FolderHost } from './host/folder-host.ts';
export * from './host/host.ts';
export { PoolThread, poolSize } from './host/pool.ts';
export { openStore, type StoreOptions } from './open.ts';
