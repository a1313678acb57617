import { expect, it } from 'vitest'
import { quantile, quantileInPlace } from '../../kernel/engine/quantile'

it('interpolates as NumPy does, or takes the lower or the nearer value', () => {
  const sorted = [1, 2, 4, 8]
  expect([0, 0.25, 0.5, 1].map((share) => quantile(sorted, share))).toEqual([1, 1.75, 3, 8])
  expect([0.25, 0.5].map((share) => quantile(sorted, share, 'lower'))).toEqual([1, 2])
  expect([0.25, 0.5].map((share) => quantile(sorted, share, 'nearest'))).toEqual([2, 4])
  expect(quantile([], 0.5)).toBeNaN()
  expect(quantileInPlace(new Float64Array(), 0.5)).toBeNaN()
})

it('finds the same value without a full sort', () => {
  for (let length = 1; length < 40; length++) {
    const values = Float64Array.from({ length }, (_, i) => (i * i * 7 + length) % 11)
    for (const share of [0, 0.05, 0.5, 0.95, 1])
      expect(quantileInPlace(values.slice(), share)).toBe(quantile(values.slice().sort(), share, 'nearest'))
  }
})
