// A folder in src/ imports only from the rows above its own, types included.
const rows = [
  ['base'],
  ['config'],
  ['storage'],
  ['core'],
  ['http'],
  ['ui', 'proxy', 'cli/tools'],
  ['features'],
  ['dialects'],
  ['server'],
];
const standalone = ['client', 'upstream'];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const importsOnly = (folder, allowed) =>
  forbid(
    `${folder.replace('/', '-')}-imports`,
    { path: `^src/${folder}/` },
    { path: '^src/', pathNot: `^src/(${[folder, ...allowed].join('|')})/` },
  );

module.exports = {
  forbidden: [
    ...rows.flatMap((row, index) => row.map((folder) => importsOnly(folder, rows.slice(0, index).flat()))),
    ...standalone.map((folder) => importsOnly(folder, [])),
    forbid(
      'no-feature-imports-another',
      { path: '^src/features/([^/]+)/' },
      { path: '^src/features/', pathNot: '^src/features/($1/|feature\\.ts$)' },
    ),
    forbid(
      'the-list-imports-only-index-files',
      { path: '^src/features/[^/]+$' },
      { path: '^src/features/[^/]+/', pathNot: '^src/features/[^/]+/index\\.ts$' },
    ),
    // A dialect is another API over the features' use cases, so it may import them.
    forbid(
      'features-are-reached-through-the-list',
      { path: '^src/', pathNot: '^src/(features|dialects)/' },
      { path: '^src/features/[^/]+/' },
    ),
    forbid('gateway-is-the-top-of-server', { path: '^src/server/' }, { path: '^src/server/gateway\\.ts$' }),
    forbid(
      'no-http-below-the-http-folder',
      { path: '^src/(base|config|storage|core)/' },
      { path: '^(node:)?https?$|node_modules/(@types/)?(express|undici|http-proxy-middleware)/' },
    ),
    // feature-ui.ts holds only types, which are recursive: a page is called with the slots that hold the pages.
    forbid('no-cycles', {}, { circular: true, viaOnly: { pathNot: '^src/ui/feature-ui\\.ts$' } }),
    forbid(
      'no-dev-dependencies',
      { path: '^src/' },
      { dependencyTypes: ['npm-dev'], pathNot: 'node_modules/@types/' },
    ),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
