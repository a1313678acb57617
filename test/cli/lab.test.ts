import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import path from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { serverAddress } from '../e2e/server'
import { temporaryFolder } from '../temporary-folder'

it('npm start serves the example on loopback behind a token, and leaves the home folder alone', async () => {
  const home = temporaryFolder()
  const start = path.join(packageRoot, 'kernel/cli/checkout/start.mjs')
  const lab = spawn(process.execPath, [start, '--no-browser', '--port=0'], {
    cwd: packageRoot,
    env: { ...process.env, HOME: home, USERPROFILE: home },
  })
  onTestFinished(() => void lab.kill())
  const { url, token, opens } = await serverAddress(lab)
  const get = (route) => fetch(url + route, { headers: { authorization: `token ${token}` } })

  expect(opens).toBe(`${url}lab/tree/examples/01-first-edit.ipynb?token=${token}`)
  expect((await fetch(`${url}api/contents`)).status).toBe(403)
  expect((await get('api/contents/examples/01-first-edit.ipynb')).status).toBe(200)
  expect((await (await get('api/kernelspecs')).json()).kernelspecs).toHaveProperty('gaugebook')
  expect(await (await get('lab')).text()).toMatch(/"name": "gaugebook"/)

  lab.kill()
  await once(lab, 'exit')
  await expect(get('api/status')).rejects.toThrow('fetch failed')
  expect(readdirSync(home)).toEqual([])
})

it.each([
  [['lab', 'absent.ipynb'], 'absent.ipynb does not exist: name a notebook or a folder.\n'],
  [['lab', '--port', 'http'], '--port must be a whole number up to 65535, not "http".\n'],
])('gaugebook %j fails in one line', (args, stderr) => {
  const main = path.join(packageRoot, 'dist/kernel/cli/main.js')
  expect(spawnSync(process.execPath, [main, ...args], { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr,
  })
})
