// Gaugebook from Python, beside pandas alone. python.py does the timing.
import { inPython } from './in-python.mjs'
import { river } from './river.mjs'
import { figure } from './stopwatch.mjs'

const rows = inPython('python.py', river(1e6)).map(({ what, ours, theirs, budget }) => ({
  what,
  'ours, ms': figure(ours),
  'pandas, ms': figure(theirs),
  ratio: figure(ours / theirs),
  budget: `${budget}${ours / theirs > budget ? ' (missed)' : ''}`,
}))
console.table(rows)
