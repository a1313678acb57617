import { defineConfig } from 'vitest/config'
import { filesOfSuite } from './test/suites.mjs'

export default defineConfig({
  test: {
    ...filesOfSuite('unit'),
    // The default leaves one core idle, which on two is half.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
})
