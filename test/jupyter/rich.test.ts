import { beforeAll, expect, test } from 'vitest'
import { sharedKernel } from './client'

const kernel = sharedKernel()

beforeAll(() => {
  kernel.write({
    'well.csv': 'datetime,stage\n2024-01-01 00:00,1.25\n2024-01-01 00:15,9.5\n2024-01-01 00:30,1.75\n',
  })
  return kernel.value(`import * as gaugebook from 'gaugebook'
    const stage = await gaugebook.readSeries('well.csv', { timeZone: 'UTC' })
    await stage.select.above(5).interpolate()`)
})

test.each([
  ['a record', 'stage', /<img|<svg/, /stage/],
  ['a table', 'gaugebook.readTable("well.csv")', /<table.*9\.5/s, /9\.5/],
])('%s shows richly as a last value, and as plain text', async (_, code, html, text) => {
  const [{ data }] = (await kernel.run(code)).of('execute_result')
  expect(data['text/html']).toMatch(html)
  expect(data['text/plain']).toMatch(text)
})

test('a long read shows a progress bar', async () => {
  const rows = Array.from({ length: 200_000 }, (_, i) => `${new Date(i * 60_000).toISOString()},${i}`)
  kernel.write({ 'long.csv': `datetime,stage\n${rows.join('\n')}\n` })
  // A clock that races makes the read long on any machine.
  const { of } = await kernel.run(`let clock = performance.now()
    performance.now = () => (clock += 1000)
    await gaugebook.readSeries('long.csv').finally(() => delete performance.now); 0`)
  expect(of('display_data')[0].data['text/plain']).toMatch(/^Reading long\.csv \d+%$/)
})
