import { readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { edit, readSeries } from '../../kernel'
import { describeShared, sharedPath } from '../shared-data'
import { Notebook } from './notebook'

describeShared('Logan River, cut into months', () => {
  test('is fixed month by month in one notebook, and no earlier month moves', async () => {
    const [, ...lines] = readFileSync(sharedPath('data/logan-river/MainStreet2019.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
    const readings = lines.map((line) => line.split(',')).filter(([time]) => time.startsWith('2019'))
    let [notebook, published] = [new Notebook(), []]
    for (let month = 1; month <= 9; month++) {
      const end = `2019-${String(month).padStart(2, '0')}-32`
      const text = readings.filter(([time]) => time < end).map((row) => `${row[0]},${row[4]}`)
      notebook = notebook.restart()
      writeFileSync(notebook.path('main-street.csv'), ['datetime,cond', ...text].join('\n'))
      const cond = await readSeries(notebook.path('main-street.csv'), { timeZone: '-07:00' })
      await notebook.run(() => cond.select.below(0).mark('rejected'))
      await notebook.run(() => edit(cond))
      await notebook.run(() => cond.select.all().multiply(1.01))
      const columns = () =>
        [cond.dataX, cond.dataY, cond.quality].map((column) => Buffer.from(column.slice().buffer))
      expect([cond.doubts, notebook.warnings]).toEqual([[], []])
      expect(published.every((bytes, k) => bytes.equals(columns()[k].subarray(0, bytes.length)))).toBe(true)

      const page = await notebook.page()
      const first = published.length > 0 ? published[0].length / 8 : 0
      const indices = (from, count) => Array.from({ length: count }, (_, k) => first + from + k)
      const thisMonth = [cond.dataX[first], null]
      const steps = cond.history.length
      for (const [filter, method, ...args] of [
        [{ method: 'SELECTION', args: [indices(100, 4)] }, 'INTERPOLATE'],
        [
          { method: 'VALUE_THRESHOLD', args: [{ 'Less than': 100, 'Greater than': 600 }, thisMonth] },
          'DELETE_POINTS',
        ],
        [{ method: 'DATETIME_RANGE', args: thisMonth }, 'DRIFT_CORRECTION', month],
      ])
        await page.series.apply([filter, { method, args }])
      await page.settle()
      expect(cond.history).toHaveLength(steps + 6)
      published = columns()
    }
    expect(published[0].length / 8).toBeGreaterThan(25_000)
    expect(readFileSync(notebook.path('main-street.cond.qc.json')).length).toBeLessThan(60_000)
  })
})
