export { checkHome, FolderHost, type FolderOptions, listFolder, lockToRead } from './folder-host.ts';
export { FolderDirectory, FolderTransport } from './folder-transport.ts';
export { MANIFEST_FILE, readManifest, writeManifest } from './manifest-file.ts';
export type { Channel, Transport } from './transport.ts';
