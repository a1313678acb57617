import { expect, it } from 'vitest'
import { readSeries, readTable } from '../../kernel/files'
import { accuracyRatings } from '../../kernel/quality'
import { describeShared, sharedPath } from '../shared-data'

const pathOf = (name) => sharedPath('data', 'logan-river', name)
const meanOf = (numbers) => Number((numbers.reduce((a, b) => a + b) / numbers.length).toPrecision(2))

/** The figures of docs/performance.md. */
describeShared('the Logan River’s calibration tables, against its technicians’ corrected values', () => {
  it.each([
    [
      'cond',
      'conductance',
      0.1,
      50,
      {
        rows: 17545,
        ratings: Array(4).fill('excellent'),
        raw: { median: 1.8, mean: 2, worst: 333, beyondResolution: 17250 },
        corrected: { median: 0.00018, mean: 0.06, worst: 333, beyondResolution: 20 },
      },
    ],
    [
      'ph',
      'ph',
      0.01,
      1,
      {
        rows: 14733,
        ratings: Array(5).fill('excellent'),
        raw: { median: 0.093, mean: 0.097, worst: 8.63, beyondResolution: 14018 },
        corrected: { median: 0.00002, mean: 0.00069, worst: 8.67, beyondResolution: 5 },
      },
    ],
  ])('for %s', { timeout: 120_000 }, async (column, rating, resolution, inAir, expected) => {
    const file = pathOf('MainStreet2019.csv')
    const [record, theirs] = await Promise.all(
      [column, `${column}_cor`].map((name) => readSeries(file, { column: name, timeZone: 'UTC' })),
    )
    const table = await readTable(pathOf(`MainStreet_${column}_calib_dates.csv`), { timeZone: 'UTC' })
    await expect(record.correctFromVisits(table)).rejects.toThrow(/row \d+ overlaps row \d+/)
    const visits = table.rows.filter(({ end }) => end >= record.beginTime)
    // The sonde reads about 0 while it is out of the water.
    await record.select.below(inAir).mark('rejected')
    await record.correctFromVisits(visits, { rating })

    const { dataX, dataY, rawData } = record
    const hasValue = (value) => Number.isFinite(value) && value !== -9999
    const rows = [...dataX.keys()].filter(
      (i) =>
        visits.some(({ start, end }) => dataX[i] >= start && dataX[i] <= end) &&
        hasValue(dataY[i]) &&
        hasValue(theirs.dataY[i]),
    )
    const errorsOf = (values) => rows.map((i) => Math.abs(values[i] - theirs.dataY[i])).sort((a, b) => a - b)
    const summaryOf = (errors) => ({
      median: Number(errors[errors.length >> 1].toPrecision(2)),
      mean: meanOf(errors),
      worst: Number(errors.at(-1).toPrecision(3)),
      beyondResolution: errors.filter((error) => error > resolution).length,
    })
    expect({
      rows: rows.length,
      ratings: accuracyRatings(record).periods.map(({ rating }) => rating),
      raw: summaryOf(errorsOf(rawData.dataValues)),
      corrected: summaryOf(errorsOf(dataY)),
    }).toEqual(expected)
  })
})
