import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ObservationRecord } from '../../kernel/engine'
import { engineOf } from '../../kernel/engine/record'
import { seriesTable } from '../../kernel/files/writers/series-table'
import { packNumbers, unpackNumbers } from '../../kernel/page/packed-numbers'
import { packText, unpackBytes } from '../../kernel/page/packed-text'
import { packRecords, unpackRecords } from '../../kernel/page/page-data'
import { savePage } from '../../kernel/page/save-page.node'
import { read } from '../files/scratch'

test('numbers are packed with every bit kept', () => {
  const reading = fc.tuple(fc.integer(), fc.nat(9)).map(([whole, decimals]) => whole / 10 ** decimals)
  const number = fc.oneof(
    reading,
    fc.double(),
    fc.maxSafeInteger(),
    fc.constantFrom(-0, NaN, -9999, 2 ** 50 - 1, 1 - 2 ** 50),
  )
  const property = fc.property(fc.array(number, { maxLength: 40 }), (values) => {
    expect([...unpackNumbers(packNumbers(values), values.length)]).toEqual(values)
  })
  fc.assert(property, { seed: 17, numRuns: 500 })
})

test('records come out of a page as they went in, less the names of their folders', async () => {
  const fromText = await read('time,v (°C)\n2024-01-01 00:00,8.40\n2024-01-01 01:00,\n', {
    timeZone: '-07:00',
  })
  const flagged = new ObservationRecord(
    {
      datetimes: [0.5, 1, 1],
      dataValues: [1 / 3, -0, -1],
      quality: [0x80000003, 0, 17],
      qualifiers: [['</script>\n'], null, ['a', 'b']],
    },
    { name: 'two\nlines', noDataValue: NaN, dialect: 'qc-utils' },
  )
  const records = [fromText, flagged, new ObservationRecord({ datetimes: [], dataValues: [] })]
  const back = unpackRecords(await unpackBytes(await packText(packRecords(records))))
  const contentOf = (record) => [
    seriesTable(record, 'csv'),
    engineOf(record).series.sourceChecksum(),
    engineOf(record).series.settings,
  ]
  expect(back.map(contentOf)).toEqual(records.map(contentOf))
  expect(back[0].source.file).toMatch(/^[^\\/]+$/)
})

test('too much data, or a name that is not a page’s, is refused before any work', async () => {
  const datetimes = Float64Array.from({ length: 300_000 }, (_, k) => k)
  const one = { record: new ObservationRecord({ datetimes, dataValues: datetimes }), script: 'a.qc.json' }
  await expect(savePage('a.html', Array(17).fill(one))).rejects.toThrow(
    /up to 5,000,000 points in all, and this data has 5,100,000/,
  )
  await expect(savePage('a.html', Array(21).fill(one))).rejects.toThrow(/up to 20 variables/)
  await expect(savePage('a.csv', [one])).rejects.toThrow(/must end in .html/)
})
