import { expect, test } from 'vitest';
import { runScenario } from '../support/child.js';

export function markedText(backend) {
  test.each([
    ['with', []],
    ['without', ['--no-addons']],
  ])(`${backend.name}: text keeps a leading U+FEFF, %s native addons`, async (_, flags) => {
    const location = await backend.newLocation();
    expect(await runScenario('marked-text.roundTrip', [location], { flags })).toBe('other decoders are unchanged');
  });
}
