/** A first read is several times slower than a second, while Node compiles its code and loads its time zones. */
import '../index'
import { recordBundle } from '../figures/record-view'
import { sourceOf } from '../files/bytes/byte-source'
import { recordOf } from '../files/records/raw-series'
import { readColumns } from '../files/records/read-columns'

const ROWS = 5000

/** Loads Gaugebook, then reads and draws a made-up series. It shows nothing, and touches no file. */
export async function rehearse(): Promise<void> {
  const lines = Array.from({ length: ROWS }, (_, k) => {
    const time = new Date(Date.UTC(2024, 0, 1, 0, 15 * k)).toISOString().slice(0, 16).replace('T', ' ')
    return `${time},${(10 + Math.sin(k / 15)).toFixed(2)},${300 + (k % 50)}.5`
  })
  const source = sourceOf(
    'rehearsal.csv',
    new TextEncoder().encode(['datetime,temp,cond', ...lines].join('\n')),
  )
  const options = { column: 'temp', timeZone: '-07:00' }
  const { series } = await readColumns(source, options)
  recordBundle(recordOf(series[0], options, { file: 'rehearsal.csv', column: 'temp' }))
}
