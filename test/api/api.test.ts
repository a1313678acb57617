import { execFileSync } from 'node:child_process'
import path from 'node:path'
import { format, resolveConfig } from 'prettier'
import { expect, it } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { bin, exports } from '../../package.json'
import { commandsPage, referenceOn } from './reference'
import { reportOn } from './report'

// What is public stays supported. After adding to it, run this file with -u and commit the reports.

const entries = Object.entries(exports)
  .filter(([, entry]) => entry.types)
  .map(([name, { types }]) => [path.posix.join('gaugebook', name), path.join(packageRoot, types)])
const report = reportOn(Object.fromEntries(entries), packageRoot)

it('exports what the API report records', async () => {
  await expect(report.text).toMatchFileSnapshot('api-report.txt')
})

async function expectPage(name, text) {
  const filepath = path.join(packageRoot, 'docs', name)
  await expect(await format(text, { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(
    filepath,
  )
}

it('is described by the API reference', () =>
  expectPage('reference.md', referenceOn(report.program, Object.fromEntries(entries))))

it('has a doc comment on every exported value', () => {
  expect(report.undocumented).toEqual([])
})

it('has the commands and flags that the command report records', async () => {
  const help = (...command) =>
    execFileSync(process.execPath, [path.join(packageRoot, bin.gaugebook), ...command, '--help'], {
      encoding: 'utf8',
    })
  const commands = [
    ...help()
      .split('Commands:')[1]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map(([, name]) => name)
  const helps = Object.fromEntries(commands.map((name) => [name, help(name)]))
  await expectPage('commands.md', commandsPage(helps))
  const usage = commands.flatMap((name) => helps[name].match(/^Usage: .*|^ {2}-.*?(?= {2}|$)/gm))
  await expect(`${usage.join('\n')}\n`).toMatchFileSnapshot('command-report.txt')
})
