import { chromium } from 'playwright-core'
import { findChromium } from './chromium.mjs'
import { startServer } from './server'

const flags = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
]

/** A run of only `*.bare.test.ts` files, named on the command line, does without it. */
function needsJupyter() {
  const files = process.argv.filter((argument) => argument.endsWith('.test.ts'))
  return files.length === 0 || !files.every((file) => file.endsWith('.bare.test.ts'))
}

/** One JupyterLab and one browser serve every file of a run. */
export default async function setup({ provide }) {
  const [{ stop, ...server }, browser] = await Promise.all([
    needsJupyter() ? startServer() : { stop() {} },
    chromium.launchServer({ executablePath: findChromium(), args: flags, host: '127.0.0.1' }),
  ])
  provide('server', server)
  provide('browser', browser.wsEndpoint())
  return () => Promise.all([browser.close(), stop()])
}
