export { createCopyTarget } from './bulk/copy-target.ts';
export { usableCores } from './host/cores.ts';
export { FolderHost, type FolderOptions } from './host/folder-host.ts';
export * from './host/host.ts';
export { MANIFEST_FILE } from './host/manifest-file.ts';
export { PoolThread, poolSize } from './host/pool.ts';
export { PoolSorters } from './host/pool-sorters.ts';
export { openStore, type StoreOptions } from './open.ts';

/** Few programs need it, so the others do not load it. */
export const sharing = () => import('./shared/index.ts');
