import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, utimesSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { withFileLock } from '../../kernel/editor/file-lock'
import { parseScript } from '../../kernel/engine'
import { randomFrom } from '../engine/random-steps'
import { temporaryFolder } from '../temporary-folder'

const scriptFile = () => path.join(temporaryFolder(), 'temp.qc.json')
const idsIn = (file) => parseScript(readFileSync(file, 'utf8')).operations.map(({ id }) => id)

/** Resolves once the process has the file open. `saved` grows with the edits that it says are on disk. */
async function startEditing(file, count) {
  const program = path.join(import.meta.dirname, 'editing-process.cjs')
  const child = spawn(process.execPath, [program, file, count], { stdio: ['pipe', 'pipe', 'inherit'] })
  onTestFinished(() => void child.kill('SIGKILL'))
  const ended = once(child, 'close')
  const lines = createInterface(child.stdout)
  await once(lines, 'line')
  const saved = []
  lines.on('line', (id) => saved.push(id))
  return { child, ended, lines, saved, go: () => child.stdin.write('\n') }
}

test('a kill at any moment leaves a whole file with every saved edit, which the next process can save to', async () => {
  const file = scriptFile()
  const { int } = randomFrom(1)
  const saved = []
  for (let kill = 0; kill < 30; kill++) {
    const editing = await startEditing(file, Infinity)
    editing.go()
    await once(editing.lines, 'line')
    await sleep(int(0, 15))
    editing.child.kill('SIGKILL')
    await editing.ended
    saved.push(...editing.saved)
    expect(idsIn(file).filter((id) => saved.includes(id))).toEqual(saved)
  }
}, 180_000)

test('two processes that race on one file keep all of each other’s edits', async () => {
  const file = scriptFile()
  const both = await Promise.all([startEditing(file, 30), startEditing(file, 30)])
  for (const { go } of both) go()
  await Promise.all(both.map(({ ended }) => ended))
  const saved = both.flatMap(({ saved }) => saved)
  expect(saved).toHaveLength(60)
  expect(idsIn(file).sort()).toEqual(saved.sort())
})

test('a lock that another machine left behind is cleared', () => {
  const file = scriptFile()
  const lock = path.join(path.dirname(file), '.temp.qc.json.lock')
  writeFileSync(lock, '1 elsewhere')
  utimesSync(lock, 0, 0)
  expect(withFileLock(file, () => readFileSync(lock, 'utf8'))).toContain(`${process.pid} `)
})

test('a program that exits straight after a burst of edits has saved them all', () => {
  const file = scriptFile()
  const program = `
    import { edit, ObservationRecord } from 'gaugebook'
    const record = new ObservationRecord({ datetimes: [], dataValues: [] })
    await edit(record, { script: process.argv[1] })
    for (let k = 0; k < 500; k++) await record.addPoints([[k, k]])
    process.exit()`
  execFileSync(process.execPath, ['--input-type=module', '-e', program, file], { cwd: import.meta.dirname })
  expect(idsIn(file)).toHaveLength(500)
})
