import { builtinModules } from 'node:module'
import path from 'node:path'
import js from '@eslint/js'
import globals from 'globals'
import typescript from 'typescript-eslint'

const analysis = ['kernel/engine', 'kernel/files', 'kernel/figures']

/** What each folder may import from the rest of the project. docs/architecture.md gives the reasons. */
const mayImport = {
  'kernel/engine': [],
  'kernel/quality': ['kernel/engine'],
  'kernel/files': ['kernel/engine'],
  'kernel/sources': ['kernel/engine', 'kernel/files'],
  'kernel/figures': ['kernel/engine'],
  'kernel/water': analysis,
  'kernel/ensemble': analysis,
  'kernel/dosing': analysis,
  'kernel/jupyter': ['kernel/engine/markup'],
  'kernel/editor': ['kernel/engine', 'kernel/files', 'kernel/figures', 'kernel/jupyter'],
  'kernel/cli': ['kernel', 'package.json'],
  widget: ['kernel/engine', 'kernel/quality', 'kernel/editor/messages'],
  'lab-extension': ['widget', 'kernel/engine', 'kernel/figures/output-types'],
}

const fromRoot = (file) => path.relative(import.meta.dirname, file).replaceAll(path.sep, '/')
const isInside = (file, folder) => file === folder || file.startsWith(`${folder}/`)

const boundaries = {
  create(context) {
    const home = Object.keys(mayImport).find((folder) => isInside(fromRoot(context.filename), folder))
    if (!home) return {}
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !/^(\.|gaugebook(\/|$))/.test(source.value)) return
      const target = source.value.startsWith('.')
        ? fromRoot(path.resolve(path.dirname(context.filename), source.value)).replace(/\.[jt]sx?$/, '')
        : source.value
      if (![home, ...mayImport[home]].some((folder) => isInside(target, folder)))
        context.report({ node: source, message: `${home} may not import ${target}.` })
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    }
  },
}

export default typescript.config(
  { ignores: ['dist', '.venv', 'test-results', '**/.ipynb_checkpoints'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    plugins: { gaugebook: { rules: { boundaries } } },
    rules: { 'gaugebook/boundaries': 'error', eqeqeq: ['error', 'smart'] },
  },
  {
    files: ['{kernel,widget,lab-extension}/**/*.{ts,tsx}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // These run in a browser as well as in Node. Only an adapter, named *.node.ts, may use Node.
    files: ['kernel/{engine,quality}/**/*.ts', '{widget,lab-extension}/**/*.{ts,tsx}'],
    ignores: ['**/*.node.ts'],
    rules: {
      'no-restricted-imports': ['error', { paths: builtinModules, patterns: ['node:*'] }],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require'],
    },
  },
  { files: ['*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
)
