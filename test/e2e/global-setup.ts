import { chromium } from 'playwright-core'
import { findChromium } from './chromium.mjs'
import { startServer } from './server'

const flags = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
]

/** One JupyterLab and one browser serve every file of a run. */
export default async function setup({ provide }) {
  const [{ stop, ...server }, browser] = await Promise.all([
    startServer(),
    chromium.launchServer({ executablePath: findChromium(), args: flags, host: '127.0.0.1' }),
  ])
  provide('server', server)
  provide('browser', browser.wsEndpoint())
  return () => Promise.all([browser.close(), stop()])
}
