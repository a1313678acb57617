import { expect, test } from 'vitest'
import { qualifiersOf, read, timesOf, valuesOf } from './scratch'
import { clock, date, degrees, workbook } from './workbook'

const MARCH_4 = 45355
const table = (...values) => [['time', 'temp'], ...values.map((value, i) => [date(MARCH_4 + i / 96), value])]

test('dates are read as the sheet shows them, in the zone given, with no doubt about day and month', async () => {
  const record = await read(workbook({ Data: [['Mill Creek'], [], ...table(1.234, degrees(2))] }), {
    timeZone: '-07:00',
  })
  expect([timesOf(record), valuesOf(record), record.warnings]).toEqual([
    ['2024-03-04T07:00', '2024-03-04T07:15'],
    [1.234, 2],
    [],
  ])
})

test('the 1904 calendar', async () => {
  const book = workbook(
    {
      Data: [
        ['time', 'v'],
        [date(MARCH_4 - 1462), 1],
      ],
    },
    { date1904: true },
  )
  expect(timesOf(await read(book))).toEqual(['2024-03-04T00:00'])
})

test('a date column and a time column, up to 24:00', async () => {
  const rows = [0, 0.572916666666667, 1].map((fraction) => [date(MARCH_4), clock(fraction), null, 1])
  const record = await read(workbook({ Data: [['Date', 'Time', null, 'v'], ...rows] }))
  expect(timesOf(record)).toEqual(['2024-03-04T00:00', '2024-03-04T13:45', '2024-03-05T00:00'])
})

test('dates typed as text, or left as bare serials, among real ones', async () => {
  const record = await read(workbook({ Data: [...table(1, 2), ['2024-03-04 00:30', 3], [MARCH_4 + 0.5, 4]] }))
  expect(timesOf(record).slice(2)).toEqual(['2024-03-04T00:30', '2024-03-04T12:00'])
})

test('formulas give their results; errors and text become qualifiers', async () => {
  const cells = [
    { xml: '><f>1+1</f><v>2</v>' },
    '3,5',
    { xml: 't="e"><v>#DIV/0!</v>' },
    { xml: 't="inlineStr"><is><r><t>I</t></r><r><t>ce</t></r></is>' },
    { xml: '><f>B2</f>' },
  ]
  const record = await read(workbook({ Data: table(...cells) }))
  expect(valuesOf(record)).toEqual([2, 3.5, NaN, NaN, NaN])
  expect(qualifiersOf(record).flat()).toEqual(['#DIV/0!', 'Ice', 'formula never calculated'])
  expect(record.warnings.join()).toMatch(/rows 4-6: 3 values given as text/)
})

test('the one sheet with data is found; of several, one must be named', async () => {
  const notes = [['Read me'], ['Collected by', 'the field crew']]
  expect(
    valuesOf(await read(workbook({ Notes: notes, Old: table(0), Data: table(1) }, { hidden: ['Old'] }))),
  ).toEqual([1])
  const book = workbook({ Notes: notes, Upper: table(1), Lower: table(2) })
  await expect(read(book, { column: 'temp' })).rejects.toThrow(
    'several sheets of data. Pass sheet as one of: "Upper", "Lower".',
  )
  const [upper, lower] = [await read(book, { sheet: 2 }), await read(book, { sheet: 'lower' })]
  expect([valuesOf(upper), valuesOf(lower)]).toEqual([[1], [2]])
  expect(upper.source.column).not.toBe(lower.source.column)
  await expect(read(book, { sheet: 'Middle' })).rejects.toThrow(/has no sheet "Middle"/)
})
