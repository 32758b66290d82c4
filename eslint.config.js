import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import imports, { createNodeResolver } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

const EXTENSIONS = ['.ts', '.js', '.mjs'];

const only = (layer, ...allowed) => ({
  sourceTag: `layer:${layer}`,
  onlyDependOnLibsWithTags: allowed.map((name) => `layer:${name}`),
});

export default [
  { ignores: ['dist', '.nx', 'results', '.driftbeam-cache'] },
  js.configs.recommended,
  ...typescript.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    // Cycles between packages are the boundary rule's to find.
    plugins: { 'import-x': imports },
    settings: {
      'import-x/extensions': EXTENSIONS,
      'import-x/resolver-next': [createNodeResolver({ extensions: EXTENSIONS })],
    },
    rules: {
      'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }],
      'import-x/no-self-import': 'error',
    },
  },
  {
    files: ['packages/**/*.ts'],
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        {
          depConstraints: [
            only('numerics'),
            only('foundation', 'numerics'),
            only('solver', 'numerics'),
            only('model', 'foundation', 'numerics', 'solver'),
            only('stage', 'foundation', 'numerics', 'solver', 'model'),
            only('engine', 'foundation'),
            only('application', 'foundation', 'numerics', 'solver', 'model', 'stage', 'engine'),
          ],
        },
      ],
    },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.test.ts', 'packages/*/test/**'], languageOptions: { globals: globals.jest } },
];
