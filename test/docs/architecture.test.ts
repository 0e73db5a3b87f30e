import { existsSync, readFileSync } from 'node:fs';

const inRepository = (path) => new URL(`../../${path}`, import.meta.url);

test('every file and folder that docs/architecture.md names exists', () => {
  const page = readFileSync(inRepository('docs/architecture.md'), 'utf8');
  const paths = [...page.matchAll(/`([\w-]+\/[\w./-]*)`/g)].map(([, path]) => path);
  expect(paths.length).toBeGreaterThan(40);
  expect(
    paths.filter((path) => ![path, `src/${path}`].some((each) => existsSync(inRepository(each)))),
  ).toEqual([]);
});
