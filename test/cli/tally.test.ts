import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { summary, tally, tallyPytest } from '../tally.mjs'
import { temporaryFolder } from '../temporary-folder'

const vitest = path.resolve(__dirname, '../../node_modules/vitest/vitest.mjs')

function lastLine(files) {
  const cwd = temporaryFolder(files)
  const args = [vitest, 'run', '--globals', '--reporter=json', '--outputFile=report.json']
  const { status } = spawnSync(process.execPath, args, { cwd })
  const report = path.join(cwd, 'report.json')
  return summary([
    tally(existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')) : undefined, status === 0),
  ])
}

it('counts passes, failures, skips and files that do not load', () => {
  const files = {
    'a.test.js': "it('a', () => {}); it('b', () => {}); it('c', () => expect(1).toBe(2)); it.skip('d')",
    'b.test.js': "import './absent.js'",
  }
  expect(lastLine(files)).toBe('2 passed, 2 failed, 1 skipped')
})

it('counts a crash as a failure', () => {
  expect(lastLine({ 'a.test.js': "it('a', () => process.kill(process.pid, 'SIGKILL'))" })).toBe(
    '0 passed, 1 failed',
  )
})

it('adds up the suites, and counts a failed check once', () => {
  const report = { testResults: [{ status: 'passed', assertionResults: [{ status: 'passed' }] }] }
  expect(summary([tally(report, true), tally(report, true), tally(undefined, true)])).toBe(
    '2 passed, 0 failed',
  )
  expect(summary([tally(report, true), tally(undefined, false)])).toBe('1 passed, 1 failed')
})

it("counts pytest's cases, and a run that left no report", () => {
  const results = ['', '<failure message="&lt;error"/>', '<error/>', '<skipped/>', '']
  const xml = results.map((result) => `<testcase name="t">${result}</testcase>`).join('')
  expect(summary([tallyPytest(xml, false)])).toBe('2 passed, 2 failed, 1 skipped')
  expect(summary([tallyPytest(undefined, false)])).toBe('0 passed, 1 failed')
})
