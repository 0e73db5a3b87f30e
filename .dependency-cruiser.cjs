// A folder in src/ imports only from the rows above its own, types included.
const rows = [
  ['base'],
  ['config'],
  ['database', 'redis', 'mail'],
  ['policy', 'audit', 'throttle'],
  ['accounts'],
  ['credentials'],
  ['sessions'],
  ['flows'],
  ['http'],
  ['proxy', 'api', 'dialects', 'pages'],
];
const standalone = ['client', 'upstream'];

const importsOnly = (folder, allowed) => ({
  name: `${folder}-imports`,
  severity: 'error',
  from: { path: `^src/${folder}/` },
  to: { path: '^src/', pathNot: `^src/(${[folder, ...allowed].join('|')})/` },
});

module.exports = {
  forbidden: [
    ...rows.flatMap((row, index) => row.map((folder) => importsOnly(folder, rows.slice(0, index).flat()))),
    ...standalone.map((folder) => importsOnly(folder, [])),
    {
      name: 'core-knows-no-http',
      severity: 'error',
      from: { path: `^src/(${rows.slice(0, -2).flat().join('|')})/` },
      to: { path: '^(node:)?https?$|node_modules/(@types/)?(express|undici|http-proxy-middleware)/' },
    },
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'no-dev-dependencies',
      severity: 'error',
      from: { path: '^src/' },
      to: { dependencyTypes: ['npm-dev'], pathNot: 'node_modules/@types/' },
    },
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
