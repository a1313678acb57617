import path from 'node:path'
import { defineConfig } from 'vitest/config'
import { filesOfSuite } from '../suites.mjs'

export default defineConfig({
  root: path.resolve(import.meta.dirname, '../..'),
  test: {
    ...filesOfSuite('e2e'),
    globalSetup: 'test/e2e/global-setup.ts',
    fileParallelism: false,
    testTimeout: 240_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
  },
})
