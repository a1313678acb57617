import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { expect, it, onTestFinished } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { Client } from '../jupyter/client'
import { hydroServer, LOGIN, RAW } from './hydroserver-server'
import { T0 } from './replies'

async function reading() {
  const { options, state } = await hydroServer([[T0, 1, []]])
  const code = `require('gaugebook/sources').hydroserver.read('${RAW}', ${JSON.stringify({ ...options, ...LOGIN })})`
  return { code, state }
}

it('logs out of HydroServer when a program ends', async () => {
  const { code, state } = await reading()
  await promisify(execFile)(process.execPath, ['-e', code], { cwd: packageRoot })
  expect([state.logins, state.tokens.size]).toEqual([1, 0])
})

it('logs out of HydroServer when the kernel shuts down', async () => {
  const kernel = await new Client().start()
  onTestFinished(() => kernel.stop())
  const { code, state } = await reading()
  await kernel.run(`void (await ${code})`)
  expect(state.tokens.size).toBe(1)
  await kernel.ask('shutdown_request', { restart: false }, { channel: 'control' })
  await expect.poll(() => state.tokens.size, { timeout: 20_000 }).toBe(0)
})
