import path from 'node:path'
import { ESLint } from 'eslint'
import typescript from 'typescript-eslint'
import { expect, it } from 'vitest'

// These files are not on the disk, so the compiler has no types for them.
const eslint = new ESLint({
  cwd: path.resolve(__dirname, '../..'),
  overrideConfig: typescript.configs.disableTypeChecked,
})

async function brokenRules(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath })
  return messages.map((message) => message.ruleId)
}

it.each([
  ['kernel/engine/x.ts', "import '../files/read-series'"],
  ['kernel/engine/operations/x.ts', "export * from '../../jupyter'"],
  ['kernel/engine/x.ts', "import 'gaugebook'"],
  ['kernel/jupyter/x.ts', "export type { Step } from '../engine'"],
  ['kernel/jupyter/x.ts', "export type Step = import('../engine').Step"],
  ['kernel/files/x.ts', "void import('../sources/usgs.js')"],
  ['widget/x.tsx', "import '../kernel/editor/edit'"],
  ['kernel/session/x.ts', "import '../jupyter'"],
  ['lab-extension/x.ts', "import '../kernel/files'"],
])('refuses, in %s: %s', async (file, code) => {
  expect(await brokenRules(file, code)).toEqual(['gaugebook/boundaries'])
})

it.each(["import 'node:fs'", "import 'fs'"])(
  'keeps Node out of code that runs in a browser: %s',
  async (code) => {
    expect(await brokenRules('kernel/engine/x.ts', code)).toEqual(['no-restricted-imports'])
  },
)

it.each([
  ['kernel/files/x.ts', "import '../engine'"],
  ['kernel/engine/x.node.ts', "import 'node:fs'"],
  ['widget/client/x.ts', "import '../../kernel/session/messages'"],
  ['kernel/cli/commands/x.ts', "import '../../jupyter/main'"],
])('allows, in %s: %s', async (file, code) => {
  expect(await brokenRules(file, code)).toEqual([])
})

it.each(["import './record'", "export type { ObservationRecord } from './record'"])(
  'refuses an import circle: %s',
  async (code) => {
    expect(await brokenRules('kernel/engine/wording.ts', code)).toEqual(['gaugebook/no-import-circle'])
  },
)

it('catches a promise that nobody awaits', { timeout: 240_000 }, async () => {
  // With CI=true, the parser would otherwise read the file from the disk.
  const parserOptions = { disallowAutomaticSingleRunInference: true }
  const withTypes = new ESLint({
    cwd: path.resolve(__dirname, '../..'),
    overrideConfig: { languageOptions: { parserOptions } },
  })
  const [{ messages }] = await withTypes.lintText('Promise.resolve()\n', { filePath: 'kernel/index.ts' })
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(['@typescript-eslint/no-floating-promises'])
})
