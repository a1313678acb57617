import { expect, test } from 'vitest'
import { EditorPage } from './editor-page'
import { openNotebook } from './notebook'

/** Half-hourly through the night on which Denver's clocks go back, from midnight there. */
const at = (n) => Date.parse('2023-11-05T06:00Z') + n * 1_800_000

const CELL = `import { ObservationRecord, edit } from 'gaugebook'
const datetimes = Array.from({ length: 10 }, (_, n) => ${at(0)} + n * 1_800_000)
const stage = new ObservationRecord({ datetimes, dataValues: [1, 2, 3, 9, 9, 9, 7, 8, 9, 10] }, { timeZone: 'America/Denver' })
await edit(stage, { script: 'stage.qc.json' })`

/** What differs between any two runs. */
const INCIDENTAL = new Set(['id', 'createdAt', 'execution'])

async function editIn(timezoneId) {
  const nb = await openNotebook({ cells: [CELL], browser: { timezoneId } })
  await nb.run(0)
  const editor = await EditorPage.find(nb.page)
  await editor.band(at(2.5), at(5.5))
  await editor.keys('i')
  await editor.filter('Date range', { From: '2023-11-05 01:30 -06:00', To: '2023-11-05 02:00' })
  await editor.edit('Change values', { Value: 1 })
  await editor.saved()
  const history = await editor.history()
  await editor.showPanel('Table')
  return {
    script: JSON.parse(nb.read('stage.qc.json'), (key, value) => (INCIDENTAL.has(key) ? undefined : value)),
    history,
    zone: await editor.root.locator('.gb-zone').textContent(),
    ticks: await editor.plot.locator('.gb-time-tick').allTextContents(),
    times: await editor.root.locator('.gb-row [role=gridcell]:nth-child(2)').allTextContents(),
  }
}

test('the same gestures across a daylight-saving change give the same script and picture in any browser zone', async () => {
  const seen = await editIn('UTC')
  expect(seen.script.operations.map(({ args }) => args)).toEqual([[[]], [], [at(3), at(6)], ['ADD', 1]])
  const [from, to] = [at(3), at(5)].map((time) => new Date(time).toISOString())
  expect(seen.script.operations[0].anchors.runs).toMatchObject([{ from, to, count: 3 }])
  expect(seen.zone).toBe('America/Denver')
  expect(seen.ticks.filter((label) => label === '01:00')).toHaveLength(2)
  expect(seen.times.slice(1, 5).map((time) => time.slice(11))).toEqual([
    '00:30',
    '01:00 -06:00',
    '01:30 -06:00',
    '01:00 -07:00',
  ])
  for (const zone of ['America/Denver', 'Asia/Kolkata']) expect(await editIn(zone), zone).toEqual(seen)
}, 180_000)
