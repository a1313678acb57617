import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'

const require = createRequire(import.meta.url)

const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe']
const usualPlaces = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  path.join(process.env.PROGRAMFILES ?? '', 'Google/Chrome/Application/chrome.exe'),
]

export const onPath = (name) =>
  (process.env.PATH ?? '').split(path.delimiter).map((dir) => path.join(dir, name))
const succeeds = (command, ...args) => spawnSync(command, args, { stdio: 'inherit' }).status === 0

/** Does nothing where that would need a password, or where there is no apt. */
export function installDebianPackage(name) {
  if (process.getuid?.() !== 0 || !onPath('apt-get').some(existsSync)) return
  succeeds('apt-get', 'update', '-qq')
  succeeds('env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', 'install', '-y', '-qq', name)
}

/** The browser that CHROMIUM names, or else the system's, or else Playwright's own. */
export function findChromium() {
  const { CHROMIUM } = process.env
  if (CHROMIUM && !existsSync(CHROMIUM)) throw new Error(`CHROMIUM names ${CHROMIUM}, which does not exist.`)
  const found = CHROMIUM || [...names.flatMap(onPath), ...usualPlaces].find(existsSync)
  return found ?? [require('playwright-core').chromium.executablePath()].find(existsSync)
}

/** Installs Debian's package where that needs no password, and otherwise Playwright's download. */
export function findOrInstallChromium() {
  if (findChromium()) return
  console.log('Installing Chromium for the browser tests')
  installDebianPackage('chromium')
  if (findChromium()) return
  const playwright = path.join(path.dirname(require.resolve('playwright-core/package.json')), 'cli.js')
  succeeds(process.execPath, playwright, 'install', '--no-shell', 'chromium')
  if (!findChromium())
    throw new Error('The browser tests need Chromium or Chrome: install one, or set CHROMIUM to its path.')
}
