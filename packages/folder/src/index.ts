export { FolderHost, type FolderOptions, listFolder } from './folder-host.ts';
export { FolderDirectory, FolderTransport } from './folder-transport.ts';
export { MANIFEST_FILE, readManifest, writeManifest } from './manifest-file.ts';
export type { Channel, Transport } from './transport.ts';
