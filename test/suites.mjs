// Which test files each command runs. A file's folder and name decide, as docs/testing.md says.

const slow = ['test/**/*.slow.test.ts', 'test/{docs,examples,package}/**/*.test.ts']
const inBrowser = ['test/e2e/**/*.test.ts']
const withProcesses = ['test/**/*.process.test.ts', 'test/{api,cli,jupyter}/**/*.test.ts']
const all = ['test/**/*.test.ts']

export const SUITES = {
  quick: { include: all, exclude: [...inBrowser, ...withProcesses, ...slow] },
  process: { include: withProcesses, exclude: [...inBrowser, ...slow] },
  browser: { include: inBrowser, exclude: slow, browser: true },
  slow: { include: slow, exclude: inBrowser },
  'slow-browser': { include: ['test/e2e/**/*.slow.test.ts'], exclude: [], browser: true },
  unit: { include: all, exclude: inBrowser },
  e2e: { include: inBrowser, exclude: [], browser: true },
}

/** The files of the suite that test/run.mjs has asked vitest for. */
export function filesOfSuite(otherwise) {
  const { include, exclude } = SUITES[process.env.GAUGEBOOK_SUITE ?? otherwise]
  return { include, exclude }
}
