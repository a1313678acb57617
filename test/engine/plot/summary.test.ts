import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import {
  cadenceOf,
  markAll,
  markExtremes,
  pointsOf,
  summarize,
  timeTicks,
  wholeSpan,
} from '../../../kernel/engine/plot'
import { anySeries, MINUTE, seriesOf } from './fixtures'

describe('summarize', () => {
  test('keeps the first, last, lowest and highest value of every pixel column', () => {
    const share = fc.integer({ min: 0, max: 45 })
    const property = fc.property(
      anySeries,
      share,
      share,
      fc.integer({ min: 1, max: 60 }),
      (series, a, b, width) => {
        const { x, y } = series.columns
        const [from, to] = [(x.at(-1) * a) / 100 + 0.37, x.at(-1) * (1 - b / 100) + 0.11]
        const columnsOf = (times, values) => {
          const columns = Array.from({ length: width }, () => [])
          times.forEach((time, i) => {
            if (time >= from && time <= to)
              columns[Math.floor(((time - from) / (to - from)) * width)].push(values[i])
          })
          return columns
        }
        const corners = (column) => {
          const values = column.filter((value) => !series.isMissing(value))
          return [values[0], values.at(-1), Math.min(...values), Math.max(...values)]
        }
        const summary = summarize(series, { from, to, width })
        const all = columnsOf(x, y)
        expect(columnsOf(summary.x, summary.y).map(corners)).toEqual(all.map(corners))
        expect(columnsOf(summary.missing, summary.missing).map((column) => column.length > 0)).toEqual(
          all.map((column) => column.some((value) => series.isMissing(value))),
        )
        expect([summary.lowest, summary.highest]).toEqual(corners(all.flat()).slice(2))
        expect(summary.count).toBe(all.flat().length)
        expect(summary.x.length).toBeLessThanOrEqual(5 * width + 4)
      },
    )
    fc.assert(property, { seed: 1, numRuns: 80 })
  })

  test('breaks the line at a missing point and at a gap, and keeps missing points off the axis', () => {
    const series = seriesOf(
      [1, 2, -9999, 4, 5, 6],
      [0, 1, 2, 3, 4, 9].map((m) => m * MINUTE),
    )
    const { y, missing, lowest, exact } = summarize(series, { ...wholeSpan(series), width: 100 })
    expect([...y]).toEqual([1, 2, NaN, 4, 5, NaN, 6])
    expect([...missing]).toEqual([2 * MINUTE])
    expect([lowest, exact]).toEqual([1, true])
  })

  test('breaks the line at a gap when zoomed out', () => {
    const times = Array.from({ length: 4000 }, (_, i) => (i < 2000 ? i : i + 500) * MINUTE)
    const series = seriesOf(times.map(Math.sin), times)
    const { x, y } = summarize(series, { ...wholeSpan(series), width: 50 })
    expect([...x].filter((_, i) => Number.isNaN(y[i]))).toEqual([1999 * MINUTE])
  })

  test('reaches the edges through points outside the view, which do not stretch the axis', () => {
    const summary = summarize(seriesOf([50, 1, 2, 90, 7]), {
      from: 0.5 * MINUTE,
      to: 2.5 * MINUTE,
      width: 100,
    })
    expect([...summary.y]).toEqual([50, 1, 2, 90])
    expect(summary).toMatchObject({ lowest: 1, highest: 2, count: 2 })
  })

  test.each([[[]], [[3]], [[NaN, -9999]], [[Infinity, 3]]])(
    'has a span and no endless axis for %j',
    (values) => {
      const series = seriesOf(values)
      const span = wholeSpan(series)
      expect(span.to).toBeGreaterThan(span.from)
      const { count, highest } = summarize(series, { ...span, width: 10 })
      expect([count, highest]).toEqual([values.length, values.includes(3) ? 3 : -Infinity])
    },
  )
})

test('marks show each point while they are few, and each column after that', () => {
  const points = pointsOf(seriesOf([5, 1, -9999, 9, 4, 2]))
  const [runs, view] = [Uint32Array.of(0, 4), { from: 0, to: 5 * MINUTE, width: 1 }]
  expect(markAll(points, runs, view, 4).low).toEqual([5, 1, NaN, 9])
  expect(markAll(points, runs, view, 3)).toMatchObject({ low: [1, NaN], high: [9, NaN] })
  expect(markExtremes(points, runs, view)).toMatchObject({
    x: [1, 3, 2].map((m) => m * MINUTE),
    low: [1, 9, NaN],
  })
})

test('one lost reading is a gap for a logger, but uneven grab samples stay joined', () => {
  expect(cadenceOf(Float64Array.of(0, 15, 30, 60, 75))).toEqual({ step: 15, gap: 22.5 })
  expect(cadenceOf(Float64Array.of(0, 7, 21, 51, 61, 82)).gap).toBeGreaterThan(30)
})

describe('timeTicks', () => {
  const labels = (from, to, zone, most) =>
    timeTicks(Date.parse(from), Date.parse(to), zone, most).map(({ label }) => label)

  test('shows the hour that daylight saving repeats, and skips the one that it skips', () => {
    expect(labels('2023-11-05T06:00Z', '2023-11-05T09:00Z', 'America/Denver', 4)).toEqual([
      '00:00',
      '01:00',
      '01:00',
      '02:00',
    ])
    expect(labels('2023-03-12T07:00Z', '2023-03-12T10:00Z', 'America/Denver', 4)).toEqual([
      '00:00',
      '01:00',
      '03:00',
      '04:00',
    ])
  })

  test('falls on round local times, and names the larger unit where it changes', () => {
    expect(timeTicks(Date.parse('2019-10-20'), Date.parse('2020-02-10'), '+05:30', 5)).toEqual([
      { time: Date.parse('2019-11-01T00:00+05:30'), label: 'Nov', context: '2019' },
      { time: Date.parse('2019-12-01T00:00+05:30'), label: 'Dec' },
      { time: Date.parse('2020-01-01T00:00+05:30'), label: 'Jan', context: '2020' },
      { time: Date.parse('2020-02-01T00:00+05:30'), label: 'Feb' },
    ])
  })

  test('gives a usable number of ticks from milliseconds to centuries', () => {
    for (let length = 10; length < 1e13; length *= 1.7) {
      const { length: count } = timeTicks(1.5e12, 1.5e12 + length, 'America/Denver', 10)
      expect(count, `${length} ms`).toBeGreaterThanOrEqual(2)
      expect(count, `${length} ms`).toBeLessThanOrEqual(11)
    }
  })
})
