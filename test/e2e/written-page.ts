import { execFile } from 'node:child_process'
import path from 'node:path'
import { promisify } from 'node:util'
import { writePage } from '../../kernel/editor/write-page'
import { readSeries } from '../../kernel/files'

export const CREEK = path.resolve(__dirname, '../../examples/data/simulated-creek.csv')
export const MARKUP = '</script><img src=x onerror=alert(1)>'

export const at = (text) => Date.parse(`2024-${text}-07:00`)
export const readCond = () => readSeries(CREEK, { column: 'cond', unit: MARKUP, timeZone: '-07:00' })

/** Round the spike of 521.7 on 20 June. */
export const SPIKE = [
  [at('06-18T00:00'), 525],
  [at('06-22T00:00'), 470],
]

/** The creek's conductance, with one step from code, as a page in `folder`. */
export async function writeCondPage(folder) {
  const record = await readCond()
  await record.select.during('2024-07-01 10:00', '2024-07-15 10:00').correctDrift(32, { note: MARKUP })
  const file = path.join(folder, 'review.html')
  await writePage(record, file, { title: MARKUP })
  return { record, file }
}

export const gaugebook = (cwd, ...args) =>
  promisify(execFile)(process.execPath, [path.resolve(__dirname, '../../dist/kernel/cli/main.js'), ...args], {
    cwd,
  })
