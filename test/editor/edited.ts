import { edit } from '../../kernel/editor/edit'
import { recordOf, valuesOf } from '../engine/records'
import { Notebook } from './notebook'

export const read = (options = {}, values = [1, 2, 3, 4, 5]) => recordOf(values, { name: 'temp', ...options })
export const double = (record) => record.dispatch([['DATETIME_RANGE'], ['CHANGE_VALUES', 'MULT', 2]])

/** An editor in which 10 has been added to the second point. */
export async function edited(record = read(), options = {}) {
  const notebook = new Notebook()
  await notebook.run(() => edit(record, options), 'edit')
  const page = await notebook.page()
  await page.add([1], 10)
  await page.settle()
  return { notebook, record, page }
}

export const warningsIn = ({ data }) => data['text/plain'].match(/^Warning: .*/gm)?.join('\n') ?? ''

/** Runs `edit` on a record in a new kernel. */
export async function rerun(old, record = read(), options = {}) {
  const notebook = old.restart()
  await notebook.run(() => edit(record, options))
  return { notebook, record, values: valuesOf(record), warnings: warningsIn(notebook.outputs[0]) }
}

/** An editor with no edits yet. */
export async function open(record = recordOf([1, 2, 3, 4, 5], { name: 'temp' }), options = {}) {
  const notebook = new Notebook()
  await notebook.run(() => edit(record, options))
  return { notebook, record, page: await notebook.page() }
}
