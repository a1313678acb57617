// Playwright needs a Firefox build of its own, so the system's Firefox is driven with Puppeteer.
import { existsSync } from 'node:fs'
import path from 'node:path'
import { installDebianPackage, onPath } from './chromium.mjs'

const names = ['firefox-esr', 'firefox', 'firefox.exe']
const usualPlaces = [
  '/Applications/Firefox.app/Contents/MacOS/firefox',
  path.join(process.env.PROGRAMFILES ?? '', 'Mozilla Firefox/firefox.exe'),
]

/** With no look-up of names and no proxy, neither a page nor Firefox itself reaches a site. Use 127.0.0.1. */
const OFFLINE = {
  'network.proxy.type': 0,
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
}

/** The browser that FIREFOX names, or else the system's. */
export function findFirefox() {
  const { FIREFOX } = process.env
  if (FIREFOX && !existsSync(FIREFOX)) throw new Error(`FIREFOX names ${FIREFOX}, which does not exist.`)
  return FIREFOX || [...names.flatMap(onPath), ...usualPlaces].find(existsSync)
}

export function findOrInstallFirefox() {
  if (findFirefox()) return
  console.log('Installing Firefox for the browser tests')
  installDebianPackage('firefox-esr')
  if (!findFirefox()) throw new Error('The slow tests need Firefox: install it, or set FIREFOX to its path.')
}

/**
 * A headless Firefox with a fresh profile, as a Puppeteer `Browser`. The caller closes it.
 * @param {{ downloads?: string, width?: number, height?: number }} options `downloads` is the folder to save them in.
 */
export async function launchFirefox({ downloads, width = 1440, height = 900 } = {}) {
  const { launch } = await import('puppeteer-core')
  const saving = downloads && {
    'browser.download.folderList': 2,
    'browser.download.dir': downloads,
    'browser.download.useDownloadDir': true,
    'browser.download.alwaysOpenPanel': false,
  }
  return launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    defaultViewport: { width, height },
    extraPrefsFirefox: { ...OFFLINE, ...saving },
    timeout: 120_000,
  })
}
