import { readFileSync, writeFileSync } from 'node:fs'
import { edit } from '../../kernel/editor/edit'
import { ObservationRecord } from '../../kernel/engine'
import { Notebook } from '../editor/notebook'

export const DAY = 86_400_000
export const START = Date.UTC(2024, 0, 1)

/** A reading a day, each equal to its index. */
export const daily = (length = 90) =>
  new ObservationRecord(
    {
      datetimes: Array.from({ length }, (_, k) => START + k * DAY),
      dataValues: Array.from({ length }, (_, k) => k),
    },
    { name: 'temp' },
  )

/** Someone opens a version of the script in a notebook of their own, and works in the editor. `above` is a cell above `edit`. */
export async function workOn(text, work = () => {}, { length = 90, above = () => {} } = {}) {
  const notebook = new Notebook()
  const [file, record] = [notebook.path('temp.qc.json'), daily(length)]
  if (text) writeFileSync(file, text)
  await notebook.run(async () => {
    await above(record)
    await edit(record, { author: 'Ana' })
  })
  const page = await notebook.page()
  await work(page)
  await page.settle()
  return { record, page, text: readFileSync(file, 'utf8') }
}

export const after = async (...given) => (await workOn(...given)).text

/** The id of a step's edit, by the step's number. */
export const idAt = (page, number) => page.record.history[2 * number - 1].id
