import { readFileSync } from 'node:fs'
import { edit } from '../../kernel/editor/edit'
import { ObservationRecord } from '../../kernel/engine'
import { setCurrentKernel } from '../../kernel/jupyter'
import { START } from '../engine/records'
import { Notebook } from './notebook'

export const HOUR = 3_600_000
export const hour = (h) => START + h * HOUR

/** `[hour, value]` rows from one hour up to another: 10, with spikes of 50 at hours 4 and 12, but for `others`. */
export const rows = (from = 0, to = 24, others = {}) =>
  Array.from({ length: to - from }, (_, k) => from + k).map((h) => [
    h,
    others[h] ?? ([4, 12].includes(h) ? 50 : 10),
  ])

export const recordFrom = (data, file = 'creek.csv') =>
  new ObservationRecord(
    { datetimes: data.map(([h]) => hour(h)), dataValues: data.map(([, value]) => value) },
    { name: 'temp', source: { file, column: 'temp' } },
  )

export const valuesAt = ({ dataX, dataY }, h) => [...dataY].filter((_, i) => dataX[i] === hour(h))
export const SCRIPT = 'creek.temp.qc.json'
export const bytesIn = (notebook, name = SCRIPT) => readFileSync(notebook.path(name), 'utf8')
export const kindsOf = (record) => record.doubts.map(({ kind, step }) => `${kind} ${step}`)

/** Restart & Run All, in a copy of an earlier notebook's folder: read, the cells `above`, edit, and those `below`. Or Run All alone. */
export async function runAll(
  earlier,
  { data = rows(), above = [], below = [], file, headless = false, restart = true } = {},
) {
  const notebook = Object.assign((restart ? earlier?.restart() : earlier) ?? new Notebook(), {
    hasFrontEnd: !headless,
  })
  setCurrentKernel(notebook)
  const record = recordFrom(data, file)
  for (const cell of [...above, edit, ...below]) await notebook.run(() => cell(record))
  const page = headless ? undefined : await notebook.page()
  /** Makes an edit in the editor, on the points at some hours or on those that a filter finds. */
  async function mouse(points, [method, ...args]) {
    await page.settle()
    const indices =
      Array.isArray(points) &&
      [...record.dataX.keys()].filter((i) => points.includes((record.dataX[i] - START) / HOUR))
    await page.series.apply([indices ? { method: 'SELECTION', args: [indices] } : points, { method, args }])
    await page.settle()
  }
  return { notebook, record, page, mouse }
}
