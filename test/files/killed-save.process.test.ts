import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { writeFileAtomic, writeFileAtomicSync } from '../../kernel/files/atomic-write'
import { temporaryFolder } from '../temporary-folder'

const NEVER_ENDING_SAVE = `
setInterval(() => {}, 1000)
require(process.argv[1]).writeFileAtomic('big.csv', (async function* () {
  yield 'half'
  console.log('writing')
  await new Promise(() => {})
})())`

test('a save clears away what a killed one left, and nothing of one that is still going on', async () => {
  const cwd = temporaryFolder()
  const built = path.resolve('dist/kernel/files/atomic-write.js')
  const child = spawn(process.execPath, ['-e', NEVER_ENDING_SAVE, built], { cwd })
  onTestFinished(() => void child.kill())
  await once(child.stdout, 'data')
  await writeFileAtomic(path.join(cwd, 'a.csv'), 'a')
  expect(fs.readdirSync(cwd)).toEqual([expect.stringMatching(/\.tmp$/), 'a.csv'])
  child.kill('SIGKILL')
  await once(child, 'exit')
  writeFileAtomicSync(path.join(cwd, 'a.csv'), 'b')
  expect(fs.readdirSync(cwd)).toEqual(['a.csv'])
})

test("another machine's, or an earlier release's, goes once it is an hour old", async () => {
  const folder = temporaryFolder()
  const fresh = ['.gaugebook-00000000-4194303-000000000001.tmp', '.gaugebook-000000000002.tmp']
  const old = ['.gaugebook-00000000-1-000000000003.tmp', '.gaugebook-000000000004.tmp', 'mine.tmp']
  for (const name of [...fresh, ...old]) fs.writeFileSync(path.join(folder, name), '')
  for (const name of old) fs.utimesSync(path.join(folder, name), 0, 0)
  await writeFileAtomic(path.join(folder, 'a.csv'), 'a')
  expect(fs.readdirSync(folder).sort()).toEqual([...fresh, 'a.csv', 'mine.tmp'].sort())
})
