import e2e from '../e2e/vitest.config.mjs'

export default { ...e2e, test: { ...e2e.test, include: ['test/pictures/take.ts'] } }
