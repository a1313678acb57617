import { expect, test } from 'vitest'
import { sessionOf } from '../../kernel/editor/open-series'
import { formatScript } from '../../kernel/engine/script/text'
import { scriptForPage } from '../../kernel/page/page-script'
import { warningsOf } from '../../kernel/page/save-page.node'
import { SeriesSession } from '../../kernel/session'
import { after, daily, workOn } from '../review/versions'

/** What a reviewer is told: the page's warnings, and the doubts and notices of its own session. */
async function toldInPage(record, change = (text) => text) {
  const saved = sessionOf(record)?.file.saved
  let text = change(formatScript(scriptForPage(record, saved)))
  const store = {
    name: 'temp.qc.json',
    path: 'temp.qc.json',
    read: () => text,
    write: (next) => (text = next),
  }
  const session = new SeriesSession(daily())
  await session.open(session.record, store, { withCodeSteps: true })
  const { dataY, doubts } = session.record
  return {
    isSame: String(dataY) === String(record.dataY),
    told: [
      ...warningsOf({ record, saved }),
      ...doubts.map(({ message }) => message),
      ...session.notices.map(({ text }) => text),
    ],
  }
}

test('a page of a record that has no script file has nothing to tell, unless it comes to another result', async () => {
  const record = daily()
  expect(await toldInPage(record)).toEqual({ isSame: true, told: [] })
  await record.select.above(80).add(7)
  expect(await toldInPage(record)).toEqual({ isSame: true, told: [] })
  expect(await toldInPage(record, (text) => text.replace('"ADD",7', '"ADD",8'))).toEqual({
    isSame: false,
    told: [expect.stringContaining('another result')],
  })
})

const scale = (factor) => ({ above: (record) => record.select.all().multiply(factor) })

test.each([
  ['the same cell', scale(2), 0],
  ['a changed cell', scale(3), 2],
  ['no cell', {}, 2],
])("a page tells of each of the notebook's doubts once, with %s above edit", async (_, options, count) => {
  const script = await after(undefined, (page) => page.add([1], 100), scale(2))
  const { record } = await workOn(script, undefined, options)
  const { isSame, told } = await toldInPage(record)
  expect([isSame, record.doubts.length, told.length]).toEqual([true, count, count])
})
