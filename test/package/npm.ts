import { execFile } from 'node:child_process'
import path from 'node:path'
import { promisify } from 'node:util'

/** Runs the npm that started the tests, as a user would in that folder. A failure rejects. */
export function npm(args, cwd) {
  if (!process.env.npm_execpath) throw new Error('Run this test through npm.')
  const cli = path.join(path.dirname(process.env.npm_execpath), 'npm-cli.js')
  const isOfThisRun = (name) =>
    /^(npm_(package|lifecycle|command|config_local_prefix)|NODE_ENV|INIT_CWD)/.test(name)
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOfThisRun(name)))
  // npm puts the checkout's tools on the PATH, where a build in another folder must not find them.
  const key = Object.keys(env).find((name) => name.toUpperCase() === 'PATH')
  env[key] = env[key]
    .split(path.delimiter)
    .filter((folder) => !folder.endsWith('.bin'))
    .join(path.delimiter)
  return promisify(execFile)(process.execPath, [cli, ...args], { cwd, env, maxBuffer: 2 ** 26 })
}
