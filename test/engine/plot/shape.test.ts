import fc from 'fast-check'
import { expect, test } from 'vitest'
import { nearestPoint, pointsInside, pointsOf } from '../../../kernel/engine/plot'
import { oneRun, toIndices } from '../../../kernel/engine/series/runs'
import { anySeries, MINUTE, seriesOf } from './fixtures'

const fraction = fc.integer({ min: 0, max: 9973 }).map((n) => (n + 0.31) / 9973)

/** By summing angles, which shares nothing with the code under test. */
function windsAround(corners, x, y) {
  let angle = 0
  corners.forEach(([ax, ay], k) => {
    const [bx, by] = corners[(k + 1) % corners.length]
    const [p, q, r, s] = [(ax - x) / 1e7, ay - y, (bx - x) / 1e7, by - y]
    angle += Math.atan2(p * s - q * r, p * r + q * s)
  })
  return Math.abs(angle) > 1
}

test('a lasso or a box selects what testing every point selects', () => {
  const lasso = fc.array(fc.tuple(fraction, fraction), { minLength: 3, maxLength: 12 })
  const box = fc.tuple(fraction, fraction, fraction, fraction).map(([a, b, c, d]) => [
    [a, c],
    [b, c],
    [b, d],
    [a, d],
  ])
  let selected = 0
  const property = fc.property(anySeries, fc.oneof(lasso, box), (series, shape) => {
    const { x, y } = series.columns
    const corners = shape.map(([a, b]) => [a * x.at(-1), b * 80 - 40])
    const [floor, missingAt] = [-20, -25]
    const expected = [...x.keys()].filter((i) =>
      series.isMissing(y[i])
        ? windsAround(corners, x[i], missingAt)
        : y[i] >= floor && windsAround(corners, x[i], y[i]),
    )
    selected += expected.length
    expect(toIndices(pointsInside(pointsOf(series), { kind: 'polygon', corners, floor, missingAt }))).toEqual(
      expected,
    )
  })
  fc.assert(property, { seed: 2, numRuns: 150 })
  expect(selected).toBeGreaterThan(20_000)
})

test('a band takes both its ends, and missing points', () => {
  const points = pointsOf(seriesOf([1, 2, NaN, 4, 5]))
  expect(toIndices(pointsInside(points, { kind: 'band', from: MINUTE, to: 3 * MINUTE }))).toEqual([1, 2, 3])
})

test('a click finds the point in sight that is nearest in pixels', () => {
  let found = 0
  const property = fc.property(anySeries, fraction, fraction, (series, a, b) => {
    const { x, y } = series.columns
    const pointer = {
      time: a * x.at(-1),
      value: b * 44 - 22,
      msPerPixel: x.at(-1) / 100,
      valuePerPixel: 0.5,
      reach: 14,
      low: -20,
      high: 20,
      missingAt: -22,
    }
    const distances = Array.from(x, (time, i) => {
      const level = series.isMissing(y[i]) ? -22 : Math.abs(y[i]) > 20 ? Infinity : y[i]
      return Math.hypot((time - pointer.time) / pointer.msPerPixel, (level - pointer.value) / 0.5)
    })
    const least = Math.min(...distances)
    const nearest = nearestPoint(pointsOf(series), oneRun(0, x.length), pointer)
    expect(nearest?.index).toBe(least < 14 ? distances.indexOf(least) : undefined)
    if (nearest) found++
  })
  fc.assert(property, { seed: 3, numRuns: 100 })
  expect(found).toBeGreaterThan(30)
})
