import { expect, test } from 'vitest'
import { parseScript } from '../../kernel/engine'
import { basisOf } from '../../kernel/engine/script/step-changes'
import { after, idAt, workOn } from '../review/versions'

const changed = (record) =>
  Object.fromEntries([...record.dataY].flatMap((value, k) => (value === k ? [] : [[k, value]])))

/** A script of five steps, and the same as a page gives it back: less step 1, with 2 amended, and one more. */
async function review() {
  const sent = await after(undefined, (page) =>
    Promise.all([1, 2, 3, 4, 5].map((index) => page.add([index], 100))),
  )
  const script = parseScript(
    await after(sent, async (page) => {
      await page.replica.setAuthor('Ben')
      await page.series.amend({ id: idAt(page, 2), args: ['ADD', 200], note: 'Too little' })
      await page.series.remove(idAt(page, 1))
      await page.add([10], 100)
    }),
  )
  script.gaugebook.basis = basisOf(parseScript(sent))
  return { sent, returned: JSON.stringify(script) }
}

test("an import brings in what is new, and tells the reviewer's changes from those made here meanwhile", async () => {
  const { sent, returned } = await review()
  const { record, page } = await workOn(sent, async (page) => {
    await page.series.amend({ id: idAt(page, 4), args: ['ADD', 400] })
    await page.series.remove(idAt(page, 3))
    await page.add([20], 100)
  })
  expect(await page.series.importScript(returned)).toEqual({
    added: 1,
    present: 3,
    warnings: [],
    canRevise: true,
    differences: [
      expect.stringMatching(/^It removed step 1: Added 100 to 1 point, 2 Jan/),
      expect.stringMatching(
        /^It amended step 2: Added 200 .*Ana, amended by Ben.*Too little\n +Here it is: Added 100/,
      ),
      expect.stringMatching(/^Left out, as it has been removed here since: Added 100 to 1 point, 4 Jan/),
    ],
  })
  await page.settle()
  const imported = { 1: 101, 2: 102, 4: 404, 5: 105, 10: 110, 20: 120 }
  expect([changed(record), record.history.at(-1).author]).toEqual([imported, 'Ben'])

  await page.replica.reviseAsImported()
  await page.settle()
  expect([changed(record), record.doubts]).toEqual([{ ...imported, 1: undefined, 2: 202 }, []])
  await page.series.undo()
  await page.settle()
  expect([changed(record), record.doubts]).toEqual([imported, []])
})

test('a notebook that has none of its steps gets them all', async () => {
  const { returned } = await review()
  const { record } = await workOn(undefined, (page) => page.series.importScript(returned))
  expect(changed(record)).toEqual({ 2: 202, 3: 103, 4: 104, 5: 105, 10: 110 })
})
