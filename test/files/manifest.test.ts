import { expect, test } from 'vitest'
import { readSeries, readTable } from '../../kernel/files'
import { describeShared, readSharedJson, sharedPath } from '../shared-data'

describeShared('real logger and agency files', () => {
  const manifest = readSharedJson('data/files/manifest.json')
  const iso = (time) => new Date(time).toISOString().replace('.000', '')

  test.each(manifest.files ?? manifest)('$file', async ({ file, expected }) => {
    const path = sharedPath('data/files', file)
    const record = await readSeries(path, { column: expected.column })
    const values = [...record.dataY]
    const present = values.filter((value) => !Number.isNaN(value) && value !== -9999)
    const said = (pattern) => record.warnings.some((warning) => pattern.test(warning))
    expect({
      column: record.name,
      unit: record.unit ?? null,
      rows: values.length,
      missing: values.filter(Number.isNaN).length,
      sentinels: values.filter((value) => value === -9999).length,
      firstTime: iso(record.dataX[0]),
      lastTime: iso(record.dataX.at(-1)),
      firstValue: values[0],
      sum: present.reduce((sum, value) => sum + value, 0),
      duplicates: values.length - new Set(record.dataX).size,
      sorted: !said(/out of order/),
      statesZone: !said(/states no time zone/),
    }).toEqual({
      ...expected,
      sum: expect.closeTo(expected.sum, 4),
      statesZone: expected.timeZone !== null,
      timeZone: undefined,
      needs: undefined,
    })

    const table = await readTable(path)
    const numbers = table.numbers(expected.column).filter((value) => !Number.isNaN(value) && value !== -9999)
    expect(numbers.toSorted()).toEqual(present.toSorted())
  })

  test('a Logan River site-year, with nothing to warn of', async () => {
    const path = sharedPath('data/logan-river/MainStreet2019.csv')
    const temp = await readSeries(path, { column: 'temp', timeZone: '-07:00' })
    expect(temp.dataX.length).toBe(25_881)
    expect(iso(temp.dataX[0])).toBe('2019-01-01T07:00:00Z')
    expect(temp.dataY.filter((value) => value === 7999).length).toBeGreaterThanOrEqual(99)
    expect(temp.warnings).toEqual([])
  })
})
