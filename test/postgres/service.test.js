import { test } from 'vitest';
import { expectCustomersServed } from '../support/example-service.js';
import { useServers } from '../support/postgres-backend.js';

const backend = useServers();

test('the example service, in two processes on two servers, keeps addresses unique and numbers orders', async () => {
  await expectCustomersServed((await backend.newLocation()).join(), '2 processes');
});
