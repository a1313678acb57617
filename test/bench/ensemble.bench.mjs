// What a large ensemble adds to a notebook, and what drawing it costs, against writing out its values.
import { plotEnsemble } from '../../dist/kernel/ensemble/index.js'

let seed = 1
function walk() {
  let level = 0
  return new Float64Array(1000).map(() => (level += (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5))
}

function timed(work) {
  const start = performance.now()
  return [work(), performance.now() - start]
}

for (const count of [1000, 10_000]) {
  const runs = Array.from({ length: count }, walk)
  const [size, drawing] = timed(() => {
    const figure = plotEnsemble(runs, { at: [250, 750], bands: [[0.05, 0.95]] })
    const data = figure[Symbol.for('Jupyter.display')]()
    return JSON.stringify({ cells: [{ outputs: [{ data }] }] }, null, 1).length
  })
  const [whole, writing] = timed(() => runs.reduce((sum, run) => sum + JSON.stringify([...run]).length, 0))
  console.log(
    `${count} runs: ${(size / 1e6).toFixed(2)} MB, 1/${Math.round(whole / size)} of the values as JSON; ${(drawing / 1000).toFixed(2)} s, ${(drawing / writing).toFixed(2)}× the time to write them`,
  )
}
