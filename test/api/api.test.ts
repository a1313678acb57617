import { execFileSync } from 'node:child_process'
import path from 'node:path'
import { expect, it } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { bin, exports } from '../../package.json'
import { reportOn } from './report'

// What is public stays supported. After adding to it, run this file with -u and commit the reports.

const entries = Object.entries(exports)
  .filter(([, entry]) => entry.types)
  .map(([name, { types }]) => [path.posix.join('gaugebook', name), path.join(packageRoot, types)])
const report = reportOn(Object.fromEntries(entries), packageRoot)

it('exports what the API report records', async () => {
  await expect(report.text).toMatchFileSnapshot('api-report.txt')
})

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
  const usage = commands.flatMap((name) => help(name).match(/^Usage: .*|^ {2}-.*?(?= {2}|$)/gm))
  await expect(`${usage.join('\n')}\n`).toMatchFileSnapshot('command-report.txt')
})
