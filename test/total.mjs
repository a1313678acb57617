// Prints the total of the test commands named. One that left no count died, and counts as a failure.
import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { summary, tally } from './tally.mjs'

const counts = process.argv.slice(2).flatMap((command) => {
  const file = path.join(import.meta.dirname, '..', 'test-results', `${command}.counts.json`)
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : tally(undefined, false)
})
console.log(`\n${summary(counts)}`)
process.exitCode = counts.some((count) => count.failed > 0) ? 1 : 0
