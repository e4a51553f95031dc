// Vitest's global setup for `npm run test:postgres`. It starts the two servers that the test files share.
import { requireInstallation } from './postgres-installation.js';
import { startServers, TEST_SETTINGS } from './postgres-servers.js';

export default async function startSharedServers(project) {
  try {
    requireInstallation();
  } catch ({ message }) {
    // Vitest would report a thrown error with a stack trace and a misleading "No test files found".
    console.error(message);
    process.exit(1);
  }
  // Several test files use the servers at once, so they need higher limits than a single file does.
  const { urls, stop } = await startServers(2, {
    ...TEST_SETTINGS,
    max_connections: 300,
    max_prepared_transactions: 64,
  });
  project.provide('postgresUrls', urls);
  return stop;
}
