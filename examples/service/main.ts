import cluster from 'node:cluster';
import { serve } from './serve.ts';
import { readSettings } from './settings.ts';
import { supervise } from './supervise.ts';

const stopAsked = new Promise<unknown>((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));

try {
  const settings = readSettings();
  const run = cluster.isPrimary && settings.processes > 1 ? supervise : serve;
  await run(settings, stopAsked);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
cluster.worker?.disconnect();
