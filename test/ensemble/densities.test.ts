import { expect, it } from 'vitest'
import { marginalDensities } from '../../kernel/ensemble'
import { describeShared, readSharedJson } from '../shared-data'

const rowsOf = (values, group = 0) => values.map((value) => ({ group, value }))
const curve = (table, group) => table.rows.filter((row) => row.group === group)

describeShared('ensemble.json', () => {
  const cases = () => readSharedJson('cases/ensemble.json')
  function expectAt(rows, column, index, expected, tolerance = 1e-9) {
    for (const [k, i] of index.entries())
      expect(Math.abs(rows[i][column] - expected[k])).toBeLessThanOrEqual(tolerance)
  }

  it('gives each bandwidth', () => {
    for (const { values, bandwidth } of [...cases().samples, ...cases().bandwidthEdgeCases])
      expect(marginalDensities(rowsOf(values)).rows[0].bandwidth / bandwidth).toBeCloseTo(1, 9)
  })

  it('gives the exact sum, and R within its approximation', () => {
    for (const sample of cases().samples)
      for (const [range, expected] of [
        ['padded', sample.paddedRange],
        ['group', sample.dataRange],
      ]) {
        const { rows } = marginalDensities(rowsOf(sample.values), { range })
        expectAt(rows, 'value', expected.index, expected.x)
        expectAt(rows, 'pdf', expected.index, expected.densityExact)
        expectAt(rows, 'pdf', expected.index, expected.densityR, 0.005 * expected.peakDensityR)
      }
  })

  it('rescales and trims groups together', () => {
    const { samples, combined } = cases()
    const rows = combined.curves.flatMap(({ sample, at }) =>
      rowsOf(samples.find(({ name }) => name === sample).values, at),
    )
    const [whole, trimmed] = [0, 0.05].map((trim) =>
      marginalDensities(rows, { height: combined.height, trim }),
    )
    for (const { at, densityExact, positionExact, trim5PercentKeptIndexExact: kept } of combined.curves) {
      expectAt(curve(whole, at), 'value', combined.index, combined.value)
      expectAt(curve(whole, at), 'pdf', combined.index, densityExact)
      expectAt(curve(whole, at), 'density', combined.index, positionExact)
      expect(curve(trimmed, at)).toEqual(curve(whole, at).slice(kept[0], kept[1] + 1))
    }
  })
})

it('sums Gaussian kernels', () => {
  const [first] = marginalDensities(rowsOf([0, 1]), { adjust: 2 })
  const bandwidth = 2 * 0.9 * (0.5 / 1.34) * 2 ** -0.2
  expect(first.bandwidth).toBeCloseTo(bandwidth, 12)
  expect(first.pdf).toBeCloseTo(
    (1 + Math.exp(-0.5 / bandwidth ** 2)) / (2 * bandwidth * Math.sqrt(2 * Math.PI)),
    12,
  )
})

it('lets only the sharpest curve reach the height, unless scaled by group', () => {
  const rows = [...rowsOf([0, 2, 4, 6], 20), ...rowsOf([0, 1, 2, 3], 10)]
  const reach = (scale) =>
    [10, 20].map((at) =>
      Math.max(...curve(marginalDensities(rows, { height: 4, scale }), at).map((row) => row.density)),
    )
  expect(reach('all')).toEqual([14, expect.closeTo(22, 3)])
  expect(reach('group')).toEqual([14, 24])
  expect(marginalDensities(rows).rows[0].group).toBe(10)
})

it('trims each end by its own fraction, and keeps a dip between', () => {
  const rows = rowsOf([0, 0.1, 0.2, 10, 10.1, 10.2])
  const [whole, cut] = [0, [0, 0.5]].map((trim) =>
    marginalDensities(rows, { range: 'padded', adjust: 0.3, trim }).numbers('pdf'),
  )
  const half = Math.max(...whole) / 2
  expect(cut).toEqual(whole.slice(0, cut.length))
  expect(cut.at(-1)).toBeGreaterThanOrEqual(half)
  expect(whole[cut.length]).toBeLessThan(half)
  expect(cut[255]).toBeLessThan(half)
})

it('drops missing values, and a group of one with a warning', () => {
  const table = marginalDensities([...rowsOf([1, NaN, 2, null, Infinity]), ...rowsOf([1.5], 7)])
  expect(table.rows).toEqual(marginalDensities(rowsOf([1, 2])).rows)
  expect(table.warnings).toEqual([expect.stringContaining('fewer than two values at group 7')])
})

it('names the row and column of bad input', () => {
  expect(() => marginalDensities(rowsOf([1, 'dry']))).toThrow('row 2, column "value": "dry" is not a number')
  expect(() => marginalDensities(rowsOf([1], 'May'))).toThrow('row 1, column "group"')
  expect(() => marginalDensities(rowsOf([1]), { value: 'bed' })).toThrow('no column "bed"')
  expect(() => marginalDensities(rowsOf([1]), { trim: 1 })).toThrow('trim must be a fraction')
})
