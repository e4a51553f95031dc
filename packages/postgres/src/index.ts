export { createClusterCopy, DEFAULT_STALL_TIMEOUT, openCluster } from './open.ts';
