// The steps that sign off or draw on another record, through the editor's script, when the notebook is run again.
import { copyFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { edit } from '../../../kernel/editor/edit'
import { Notebook } from '../../editor/notebook'
import { MINUTE, recordOf, START, valuesOf } from '../records'

const at = (minute) => START + minute * MINUTE
const kindsOf = ({ doubts }) => doubts.map(({ kind, message }) => `${kind} ${message.split(')')[0]})`)

/** Each call is a fresh kernel that runs `above`, opens the editor, and runs `below`. */
function notebookOf() {
  let notebook
  return async (values, above, below) => {
    notebook = notebook?.restart() ?? new Notebook()
    const record = recordOf(values, { name: 'temp' })
    await notebook.run(() => above?.(record))
    await notebook.run(() => edit(record, { script: notebook.path('temp.qc.json') }))
    await notebook.run(() => below?.(record))
    return record
  }
}

it('an approval is reported if revised data or an earlier step changes its span, but not for new data', async () => {
  const run = notebookOf()
  const approve = (record) => record.approve(at(1), at(3))
  await run([1, 2, 3, 4, 5], undefined, approve)
  expect(kindsOf(await run([1, 2, 3, 4, 5, 6], undefined, approve))).toEqual([])
  expect(
    kindsOf(await run([1, 2, 3, 4, 5, 6], (record) => record.select.at([5]).add(1), approve)),
  ).not.toContain('differs Step 2 (Approve)')
  for (const earlier of [
    (record) => record.select.at([2]).add(1),
    (record) => record.select.at([2]).mark('rejected'),
    (record) => record.select.at([1]).delete(),
    (record) => record.addPoints([[at(2.5), 0]]),
  ])
    expect(kindsOf(await run([1, 2, 3, 4, 5, 6], earlier, approve))).toContain('differs Step 2 (Approve)')
  expect(kindsOf(await run([1, 2, 9, 4, 5, 6], undefined, approve))).toContain('differs Step 1 (Approve)')
})

it("a step that takes more from another record each month is the same step, unless last month's result moves", async () => {
  const run = notebookOf()
  const whereDry = (cond) => (record) => record.select.sameTimesAs(recordOf(cond).select.below(5)).set(0)
  await run([1, 2, 3], whereDry([9, 1, 9]))
  const longer = await run([1, 2, 3, 4, 5], whereDry([9, 1, 9, 9, 1]))
  expect([valuesOf(longer), kindsOf(longer)]).toEqual([[1, 0, 3, 4, 0], []])
  expect(kindsOf(await run([1, 2, 3, 4, 5], whereDry([1, 1, 9, 9, 1])))).toEqual([
    'differs Step 1 (Change values)',
  ])
})

it('a cell that the first release ran, and that now finds other points, is named', async () => {
  const notebook = new Notebook()
  const script = notebook.path('temp.qc.json')
  copyFileSync(path.join(__dirname, 'first-release-change.qc.json'), script)
  const record = recordOf(
    Array.from({ length: 101 }, (_, k) => (50 + k) / 10),
    { name: 'temp' },
  )
  await notebook.run(() => record.select.change('Greater than', 0.1).delete())
  await notebook.run(() => edit(record, { script }))
  expect(record.dataY).toHaveLength(101)
  expect(record.doubts).toMatchObject([{ kind: 'differs', step: 1, points: 26 }])
})
