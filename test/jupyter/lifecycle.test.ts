import { execFile } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { promisify } from 'node:util'
import { beforeAll, describe, expect, test } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { runPython } from '../jupyter'
import { temporaryFolder } from '../temporary-folder'
import { Client, sharedKernel } from './client'

// Starting and stopping kernels is mostly waiting, so the two that only one test needs start beside the shared one.
let conformance, orphaned
beforeAll(() => {
  const cwd = mkdtempSync(path.join(tmpdir(), 'gaugebook-conformance-'))
  conformance = runPython([path.join(import.meta.dirname, 'conformance.py'), '-v'], { cwd })
  orphaned = new Client().start()
  const ended = Promise.allSettled([conformance, orphaned])
  return async () => {
    const [, { value: client }] = await ended
    await client?.stop()
    rmSync(cwd, { recursive: true, force: true })
  }
})

// The test of a shutdown is the last to use this kernel.
const kernel = sharedKernel()

describe('bad messages are dropped and logged, and the kernel lives', () => {
  const header = JSON.stringify({ msg_id: 'bad', msg_type: 'execute_request' })
  const execute = [
    header,
    '{}',
    '{}',
    JSON.stringify({ code: 'globalThis.runs = (globalThis.runs ?? 0) + 1' }),
  ]

  test.each([
    ['shell', ['<IDS|MSG>', 'f'.repeat(64), ...execute], false, 'its signature is wrong'],
    ['control', ['<IDS|MSG>', '', ...execute], false, 'its signature is wrong'],
    ['shell', ['hello'], false, 'it has no delimiter'],
    ['stdin', ['<IDS|MSG>'], false, 'it has too few frames'],
    ['shell', ['{', '{}', '{}', '{}'], true, 'its header is not JSON'],
    ['shell', ['null', '{}', '{}', '{}'], true, 'its header has no type or no id'],
    ['shell', [header, '{}', '{}', '[]'], true, 'its content is not an object'],
  ])('%s: %j', async (channel, frames, sign, reason) => {
    await kernel.act('sendFrames', { channel, frames, sign })
    await kernel.until(() => kernel.log.includes(`Dropped a message on the ${channel} channel: ${reason}.`))
    expect(await kernel.value('typeof globalThis.runs')).toBe("'undefined'")
  })

  test('a message that is sent twice runs once', async () => {
    await kernel.act('sendFrames', { channel: 'shell', frames: execute, sign: true, times: 2 })
    expect(await kernel.value('globalThis.runs')).toBe('1')
    await kernel.until(() => kernel.log.includes('it repeats an earlier message'))
  })

  test('requests that make no sense', async () => {
    expect(await kernel.ask('execute_request', { code: 5 })).toMatchObject({ status: 'error' })
    expect(await kernel.ask('complete_request', { code: 'a', cursor_pos: 99 })).toMatchObject({
      status: 'ok',
    })
    kernel.send('constructor')
    await kernel.send('comm_msg', { comm_id: 'unknown' }).done
    await kernel.until(
      () => kernel.log.includes('Ignored "constructor"') && kernel.log.includes('is not open'),
    )
    expect(await kernel.value('1')).toBe('1')
  })
})

test('after a crash, clients that are still reconnecting miss nothing', async () => {
  expect(await kernel.act('crash', { listeners: 8 })).toEqual(Array(8).fill(['busy', 'idle']))
  expect(await kernel.value('1')).toBe('1')
})

describe('no process is left behind', () => {
  function isRunning(pid) {
    try {
      process.kill(pid, 0)
      // A container may have nobody to collect a process that has ended.
      return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
    } catch {
      return false
    }
  }
  const allGone = (pids) => expect.poll(() => pids.filter(isRunning), { timeout: 20_000 }).toEqual([])

  /** Starts a child and a grandchild, then leaves the kernel doing `work`. Returns all three process ids. */
  async function occupy(kernel, work = '') {
    const cell = kernel.begin(`import { spawn } from 'node:child_process'; import { once } from 'node:events'
      const idle = 'setInterval(() => {}, 1000)'
      const child = spawn(process.execPath, ['-e', \`console.log(child_process.spawn(process.execPath, ['-e', '\${idle}']).pid)\`])
      console.log(process.pid, child.pid, parseInt(String(await once(child.stdout, 'data'))), 'started'); ${work}`)
    await cell.printed('started')
    return kernel.messages
      .findLast(({ type }) => type === 'stream')
      .content.text.match(/\d+/g)
      .map(Number)
  }

  test('by a restart, or by a shutdown in the middle of a busy loop', async () => {
    const logged = kernel.log
    const first = await occupy(kernel)
    await kernel.act('restart')
    await allGone(first)
    const { error, reply } = await kernel.run('child')
    expect([reply.execution_count, error]).toEqual([1, expect.stringContaining("Cannot find name 'child'")])

    const second = await occupy(kernel, 'for (;;);')
    expect(await kernel.ask('shutdown_request', { restart: false }, { channel: 'control' })).toEqual({
      status: 'ok',
      restart: false,
    })
    await allGone(second)
    expect(kernel.log).toBe(logged)
  })

  test('when Jupyter itself dies, even during a call that cannot be interrupted', async () => {
    const kernel = await orphaned
    const pids = await occupy(
      kernel,
      `require('node:child_process').spawnSync(process.execPath, ['-e', idle])`,
    )
    void kernel.act('vanish')
    await allGone(pids)
  })
})

test.each([
  ['not JSON', /kernel\.json is not a Jupyter connection file/],
  ['{ "key": "k" }', /it has no shell_port/],
])('a connection file that holds %s is refused in one line', async (text, message) => {
  const file = path.join(temporaryFolder({ 'kernel.json': text }), 'kernel.json')
  const started = promisify(execFile)(process.execPath, [
    path.join(packageRoot, 'dist/kernel/jupyter/main.js'),
    file,
  ])
  const { code, stderr } = await started.catch((error) => error)
  expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringMatching(message)]])
})

test("Jupyter's own kernel tests pass", async () => {
  const { stderr } = await conformance
  // A pager is IPython's own, and deprecated.
  expect(stderr.match(/^test_\w+(?=.*skipped)/gm)).toEqual(['test_pager'])
  expect(stderr).toMatch(/^OK/m)
}, 180_000)
