import e2e from '../e2e/vitest.config.mjs'
import bench from './vitest.config.mjs'

export default { ...e2e, test: { ...e2e.test, ...bench.test, include: ['test/bench/*.bench.browser.ts'] } }
