import { expect, it } from 'vitest'
import { ObservationRecord } from '../../kernel/engine'
import { plotEnsemble } from '../../kernel/ensemble'
import { bundleOf, tracesNamed, unpacked } from '../figures/traces'

const runs = [
  [0, 1, 2],
  [0, 2, 4],
  [0, 6, 12],
]
const times = [0, 10, 20]
const meanOf = (figure) => unpacked(tracesNamed(figure, 'Mean')[0].y)
const long = runs.flatMap((values, run) => values.map((value, i) => ({ run, time: times[i], value })))
const record = (datetimes, dataValues, options) => new ObservationRecord({ datetimes, dataValues }, options)

it('draws the runs, their mean, a band and a curve, and makes room for the curve', () => {
  const figure = plotEnsemble(runs, { times, at: [20], height: 5, bands: [[0.25, 0.75]] })
  expect(tracesNamed(figure, 'Runs').map(({ y }) => y)).toEqual(runs)
  expect(meanOf(figure)).toEqual([0, 3, 6])
  expect(tracesNamed(figure, '25 to 75&#37;').map(({ y }) => y)).toEqual([
    [0, 1.5, 3],
    [0, 4, 8],
  ])
  expect(Math.max(...unpacked(tracesNamed(figure, 'Distribution')[0].x))).toBe(25)
  expect(figure.layout.xaxis.range[1]).toBeGreaterThan(25)
  expect(Object.keys(bundleOf(figure))).toEqual([
    'application/vnd.plotly.v1+json',
    'image/svg+xml',
    'text/plain',
  ])
})

it('interpolates a time between steps, and refuses one outside them', () => {
  expect(tracesNamed(plotEnsemble(runs, { times, at: [15] }), 'Distribution')[1]).toMatchObject({
    x: [15, 15],
    y: [1.5, 9],
  })
  expect(() => plotEnsemble(runs, { times, at: [21] })).toThrow(
    'at[0] is 21, outside the runs, which go from 0 to 20',
  )
})

it('takes a long table in any order, and makes a figure for each site', () => {
  expect(meanOf(plotEnsemble(long.toReversed()))).toEqual([0, 3, 6])
  const sites = ['up', 'down'].flatMap((site, k) =>
    long.map((row) => ({ ...row, site, value: row.value + k })),
  )
  const figures = plotEnsemble(sites, { by: 'site' })
  expect(figures.map((figure) => [figure.title, meanOf(figure)])).toEqual([
    ['up', [0, 3, 6]],
    ['down', [1, 4, 7]],
  ])
  expect(() => plotEnsemble(sites)).toThrow('row 10, column "time": run "0" already has a value there')
  expect(plotEnsemble({ a: runs, b: runs }, { title: 'Bed' }).map(({ title }) => title)).toEqual([
    'Bed: a',
    'Bed: b',
  ])
})

it('takes records, leaves out no-data, and says when it aligned them', () => {
  const hour = 3_600_000
  const options = { timeZone: '-07:00', name: 'stage', unit: 'm' }
  const records = [
    record([0, hour, 2 * hour], [1, 2, -9999], options),
    record([0, 2 * hour], [3, 5], options),
  ]
  const figure = plotEnsemble(records, { at: ['1969-12-31 18:00'], height: [30, 'm'] })
  expect(tracesNamed(figure, 'Mean')[0]).toMatchObject({
    x: ['1969-12-31 17:00', '1969-12-31 18:00', '1969-12-31 19:00'],
    y: [2, 3, 5],
  })
  expect(tracesNamed(figure, 'Distribution')[0].x).toContain('1969-12-31 18:30')
  expect(figure.warnings).toEqual([
    expect.stringContaining('interpolated'),
    expect.stringContaining('only 1 of the 2 runs'),
  ])
  expect(() => plotEnsemble([records[0], record([0], [1], { unit: 'ft' })])).toThrow(
    'different units: "m", "ft"',
  )
})

it('keeps one offset across a change of the clocks', () => {
  const hours = [7, 8, 9].map((hour) => new Date(Date.UTC(2024, 10, 3, hour)))
  const figure = plotEnsemble(runs, { times: hours, timeZone: 'America/Denver' })
  expect(figure.layout.xaxis.title.text).toBe('Time (UTC-06:00)')
  expect(figure.data[0].x).toEqual(['2024-11-03 01:00', '2024-11-03 02:00', '2024-11-03 03:00'])
})

it('thins a long run without losing its spike', () => {
  const run = new Float64Array(100_000)
  run[54_321] = 9
  const y = unpacked(plotEnsemble([run, run]).data[0].y)
  expect(y.length).toBeLessThan(4100)
  expect(y).toContain(9)
})

it('draws 10,000 runs of 1,000 steps as a density of under 2 MB', { timeout: 60_000 }, () => {
  let seed = 1
  const many = Array.from({ length: 10_000 }, () => {
    let level = 0
    return new Float64Array(1000).map(
      () => (level += (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5),
    )
  })
  const figure = plotEnsemble(many, { at: [250, 750], bands: [[0.05, 0.95]] })
  expect(figure.data).toHaveLength(8)
  const shares = unpacked(figure.data[0].z).filter((share, cell) => cell % 400 === 200 && share > 0)
  expect(shares.reduce((a, b) => a + b)).toBeCloseTo(100, 3)
  expect(JSON.stringify({ cells: [{ outputs: [{ data: bundleOf(figure) }] }] }, null, 1).length).toBeLessThan(
    2e6,
  )
})

it('keeps text as text', () => {
  const figure = plotEnsemble(runs, { title: '<a href="x">$5 & $7</a>' })
  expect(figure.layout.title.text).toBe('&#60;a href="x"&#62;&#36;5 &#38; &#36;7&#60;/a&#62;')
  expect(figure.svg).not.toContain('<a ')
})

it.each([
  [[[1, 2], [1]], {}, 'runs[1] has 1 value, but runs[0] has 2'],
  [[[1, 'x']], {}, 'runs[0][1] is "x"'],
  [[1, 2], {}, 'must be a list of arrays'],
  [[], {}, 'must be a list of arrays'],
  [[[NaN, null]], {}, 'every value is missing'],
  [runs, { times: [0, 2, 1] }, 'times[2] is not after times[1]'],
  [runs, { bands: [5, 95] }, 'bands must be pairs of quantiles'],
  [runs, { colour: 'red' }, 'no option "colour"'],
])('refuses bad input %#', (input, options, message) =>
  expect(() => plotEnsemble(input, options)).toThrow(message),
)

it('names the site that an error is about', () => {
  expect(() => plotEnsemble({ up: runs, down: [[1, 'x']] })).toThrow('plotEnsemble: down: runs[0][1] is "x"')
  expect(() => plotEnsemble({ up: runs, down: [[1, 2]] }, { at: [2] })).toThrow('down: at[0] is 2, outside')
})
