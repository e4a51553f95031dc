export { createCopyTarget } from './bulk/copy-target.ts';
export { FolderHost } from './host/folder-host.ts';
export * from './host/host.ts';
export { openStore, type StoreOptions } from './open.ts';
