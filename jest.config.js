export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  moduleNameMapper: {
    // Tests run against the build, as users do; the password workers exist only there.
    '^(?:\\.\\./)+src/(.*)$': '<rootDir>/dist/$1',
  },
  testTimeout: 30_000,
  // One more than the cores of a small machine, since many tests wait for a server.
  maxWorkers: 3,
  workerIdleMemoryLimit: '1GB',
  // A worker with no open handle can still take longer than the default of 500 ms to exit on a busy machine,
  // and Jest would report that as a leak.
  workerGracefulExitTimeout: 5000,
};
