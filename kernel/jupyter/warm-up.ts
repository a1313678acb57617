/** While a new kernel waits for its first cell, it does what that cell would otherwise wait for. */
import { setTimeout as sleep } from 'node:timers/promises'
import type { RemoteCompiler } from './compiler/start'

/** A program that runs a notebook sends its first cell sooner than this, and then nothing is done ahead. */
const IDLE_MS = 300

/** It is checked and compiled, which reads Gaugebook's types and warms the compiler, but never run or committed. */
const USUAL_FIRST_CELL = `import { edit, readSeries } from 'gaugebook'
const temp = await readSeries('site.csv', { column: 'temp', timeZone: '-07:00' })
await temp.select.above(35).interpolate({ note: 'Spikes' })
await edit(temp, { script: 'temp.qc.json' })`

/** `isUnused` says whether no cell has come yet. A failure here is left for a cell to meet and report. */
export async function warmUp(
  compiler: RemoteCompiler,
  rehearse: () => Promise<void>,
  isUnused: () => boolean,
): Promise<void> {
  await sleep(IDLE_MS)
  const compile = async (): Promise<void> => {
    // Answered once the compiler has started. Until then a cell may still come, and must not wait behind ours.
    await compiler.completeness('')
    if (isUnused()) await compiler.compile(USUAL_FIRST_CELL)
  }
  if (isUnused()) await Promise.allSettled([compile(), rehearse()])
}
