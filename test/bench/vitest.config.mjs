import path from 'node:path'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  root: path.resolve(import.meta.dirname, '../..'),
  test: {
    include: ['test/bench/*.bench.ts'],
    testTimeout: 900_000,
    hookTimeout: 900_000,
    disableConsoleIntercept: true,
    poolOptions: { forks: { execArgv: ['--expose-gc'] } },
  },
})
