import { expect, test } from 'vitest'
import { sessionOf } from '../../kernel/editor/open-series'
import { formatScript } from '../../kernel/engine/script/text'
import { scriptForPage } from '../../kernel/page/page-script'
import { warningsOf } from '../../kernel/page/save-page.node'
import { SeriesSession } from '../../kernel/session'
import { after, daily, workOn } from '../review/versions'

/** What a reviewer is told: the page's warnings, and the doubts that its own session finds. */
async function toldInPage(record) {
  const { saved } = sessionOf(record).file
  const [copy, text] = [daily(), formatScript(scriptForPage(record, saved))]
  const store = { name: 'temp.qc.json', path: 'temp.qc.json', read: () => text, write() {} }
  await new SeriesSession(copy).open(copy, store, { withCodeSteps: true })
  expect(copy.dataY.slice()).toEqual(record.dataY.slice())
  return [...warningsOf({ record, saved }), ...copy.doubts.map(({ message }) => message)]
}

const scale = (factor) => ({ above: (record) => record.select.all().multiply(factor) })

test.each([
  ['the same cell', scale(2), 0],
  ['a changed cell', scale(3), 2],
  ['no cell', {}, 2],
])("a page tells of each of the notebook's doubts once, with %s above edit", async (_, options, count) => {
  const script = await after(undefined, (page) => page.add([1], 100), scale(2))
  const { record } = await workOn(script, undefined, options)
  expect([record.doubts.length, (await toldInPage(record)).length]).toEqual([count, count])
})
