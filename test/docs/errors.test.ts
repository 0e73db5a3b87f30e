import { readFileSync } from 'node:fs';
import { ERRORS } from '../../src/base/errors.js';

test('the manual lists every error code, with its status', () => {
  const manual = readFileSync(new URL('../../docs/api.md', import.meta.url), 'utf8');
  const listed = [...manual.matchAll(/^\| (\d{3}) +\| `([A-Z_]+)`/gm)].map(
    ([, status, code]) => `${status} ${code}`,
  );
  expect(listed).toEqual(Object.entries(ERRORS).map(([code, [status]]) => `${status} ${code}`));
});
