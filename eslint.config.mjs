import { builtinModules } from 'node:module'
import js from '@eslint/js'
import globals from 'globals'
import typescript from 'typescript-eslint'
import { boundaries, noImportCircle } from './test/lint/imports.mjs'

const analysis = ['kernel/engine', 'kernel/files', 'kernel/figures']
const editorParts = ['kernel/engine', 'kernel/quality', 'kernel/session', 'kernel/station/station']

/** What each folder may import from the rest of the project. docs/architecture.md gives the reasons. */
const mayImport = {
  'kernel/engine': [],
  'kernel/quality': ['kernel/engine', 'kernel/station/station'],
  'kernel/files': ['kernel/engine'],
  'kernel/station': ['kernel/engine', 'kernel/files'],
  'kernel/sources': ['kernel/engine', 'kernel/files'],
  'kernel/figures': ['kernel/engine', 'kernel/station/station'],
  'kernel/review': analysis,
  'kernel/page': [...analysis, 'kernel/session', 'kernel/station'],
  'kernel/water': analysis,
  'kernel/ensemble': analysis,
  'kernel/dosing': analysis,
  'kernel/jupyter': ['kernel/engine/markup'],
  'kernel/session': ['kernel/engine', 'kernel/figures', 'kernel/station/station'],
  'kernel/editor': [...analysis, 'kernel/page', 'kernel/jupyter', 'kernel/session', 'kernel/station'],
  'kernel/python': ['kernel'],
  'kernel/cli': ['kernel', 'package.json'],
  widget: editorParts,
  'widget/hosts': [
    ...editorParts,
    'widget',
    'kernel/files',
    'kernel/figures',
    'kernel/page',
    'kernel/station',
    'examples/data',
    'kernel/jupyter/buffer-paths',
  ],
  'lab-extension': ['widget', 'kernel/engine', 'kernel/figures/output-types'],
}

const source = ['{kernel,widget,lab-extension}/**/*.{ts,tsx}']
const hostFree = [
  'kernel/{engine,quality,session,page}/**/*.ts',
  'kernel/station/station.ts',
  'kernel/files/{bytes,layout,times,values,records}/**/*.ts',
  'widget/**/*.{ts,tsx}',
]
const jupyter = ['@jupyterlab/*', '@jupyter-widgets/*', '@lumino/*']
const withoutNode = (...patterns) => ['error', { paths: builtinModules, patterns: ['node:*', ...patterns] }]

export default typescript.config(
  { ignores: ['dist', '.venv', 'test-results', '**/.ipynb_checkpoints'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    plugins: { gaugebook: { rules: { boundaries, 'no-import-circle': noImportCircle } } },
    rules: { 'gaugebook/boundaries': ['error', mayImport], eqeqeq: ['error', 'smart'] },
  },
  {
    files: source,
    languageOptions: { parserOptions: { project: 'tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      'gaugebook/no-import-circle': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      // Checking every callback for a promise that nobody awaits would double the time of the lint.
      '@typescript-eslint/no-misused-promises': ['error', { checksVoidReturn: false }],
      '@typescript-eslint/await-thenable': 'error',
    },
  },
  {
    // These run in a browser as well as in Node. Only an adapter, named *.node.ts, may use Node.
    files: [...hostFree, 'lab-extension/**/*.{ts,tsx}'],
    ignores: ['**/*.node.ts'],
    rules: {
      'no-restricted-imports': withoutNode(),
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require'],
    },
  },
  {
    files: hostFree,
    ignores: ['**/*.node.ts', 'widget/hosts/**'],
    rules: { 'no-restricted-imports': withoutNode(...jupyter) },
  },
  { files: ['*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
)
