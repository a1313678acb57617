import { inspect } from 'node:util'
import { expect, it } from 'vitest'
import { ObservationRecord } from '../../kernel/engine'
import { recordPicture } from '../../kernel/figures/record-picture'
import { recordBundle } from '../../kernel/figures/record-view'
import '../../kernel/figures/show-records'
import { valueTicks } from '../../kernel/engine/plot'
import { recordOf } from '../engine/records'

const show = (record) => record[Symbol.for('Jupyter.display')]()

it('shows a summary, the edits and the warnings', async () => {
  const record = recordOf([1, 50, 3, -9999], { name: 'temp', unit: '°C', warnings: ['No zone.'] })
  await record.select.above(40).interpolate({ note: 'Spike' })
  const summary = 'temp (°C): 4 points, 1 Jan 2024 00:00 to 00:03 (UTC), from 1 to 3, 1 missing'
  expect(show(record)['text/plain']).toBe(
    `${summary}\n1. Interpolated 1 point, 1 Jan 2024 00:01. Note: Spike\nWarning: No zone.`,
  )
  expect(show(record)['text/html']).toContain('<img src="data:image/svg+xml;base64,')
  expect(inspect([record])).toContain(summary)
})

it('keeps names, units and notes as text', async () => {
  const record = recordOf([1, 2], { name: '<script>"x"</script>', unit: '<b>\u0000' })
  await record.select.all().add(1, { note: '<i>' })
  for (const text of [show(record)['text/html'], String(recordPicture(record))]) {
    expect(text).toContain('&lt;script&gt;&quot;x&quot;')
    expect(text).not.toMatch(/<script|<b>|<i>|\0/)
  }
})

it.each([[[]], [[5]], [[NaN, -9999]], [[0, 0]], [[Infinity, 1]]])(
  'draws %j with finite coordinates',
  (values) => {
    expect(String(recordPicture(recordOf(values), { raw: true }))).not.toMatch(/NaN|Infinity|undefined/)
  },
)

it('takes little room for a million noisy points', async () => {
  const datetimes = Float64Array.from({ length: 1e6 }, (_, i) => i * 60_000)
  const record = new ObservationRecord({ datetimes, dataValues: datetimes.map((_, i) => Math.sin(i * i)) })
  await record.select.at([5]).set(3)
  expect(show(record)['text/html'].length).toBeLessThan(120_000)
})

it('marks an axis with round numbers', () => {
  expect(valueTicks(0.05, 0.65, 6)).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6])
  expect(valueTicks(-12, 31, 4)).toEqual([0, 20])
})

it('numbers its edits as the editor does, which counts a filter that nothing used', async () => {
  const record = new ObservationRecord({ datetimes: [0, 60_000], dataValues: [1, 2] })
  await record.dispatch([
    ['VALUE_THRESHOLD', { 'Greater than': 1 }],
    ['ADD_POINTS', [[120_000, 3]]],
  ])
  const shown = recordBundle(record)
  expect([shown['text/plain'], shown['text/html']]).toEqual([
    expect.stringMatching(/^2\. Added 1 point/m),
    expect.stringContaining('<li value="2">Added'),
  ])
})
