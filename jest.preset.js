import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('.', import.meta.url));

export default {
  testEnvironment: 'node',
  testMatch: ['**/*.test.ts'],
  testTimeout: 120_000,
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023', parser: { syntax: 'typescript' } } }] },
  moduleNameMapper: {
    '^@driftbeam/([^/]+)/test/(.+)$': `${root}packages/$1/test/$2.ts`,
    '^@driftbeam/(.+)$': `${root}packages/$1/src/index.ts`,
  },
};
