import path from 'node:path'
import { ESLint } from 'eslint'
import { expect, it } from 'vitest'

const eslint = new ESLint({ cwd: path.resolve(__dirname, '../..') })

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
  ['widget/sync/x.ts', "import '../../kernel/editor/messages'"],
  ['kernel/cli/commands/x.ts', "import '../../jupyter/main'"],
])('allows, in %s: %s', async (file, code) => {
  expect(await brokenRules(file, code)).toEqual([])
})
