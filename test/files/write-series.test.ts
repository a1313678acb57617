import fs from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ObservationRecord } from '../../kernel/engine'
import { readSeries, writeSeries } from '../../kernel/files'
import { temporaryFolder } from '../temporary-folder'
import { editedRecord, FORMATS } from './edited-record'
import { qualifiersOf, read, scratchFile } from './scratch'

const contentOf = (record) => ({
  times: [...record.dataX],
  values: [...record.dataY],
  quality: [...record.quality],
  qualifiers: qualifiersOf(record),
  about: [record.name, record.unit, record.timeZone, record.noDataValue],
})

async function written(record, name, options) {
  const file = path.join(temporaryFolder(), name)
  await writeSeries(record, file, options)
  return file
}

const csvOf = async (record, options) => fs.readFileSync(await written(record, 'out.csv', options), 'utf8')

describe('CSV', () => {
  test('holds the current points beside their raw values', async () => {
    const record = await editedRecord()
    const [, changed, , moved, added] = record.quality
    expect((await csvOf(record)).split('\n')).toEqual([
      '\ufeffdatetime,temp,temp_raw,quality,qualifiers,unit,time_zone',
      '2024-11-03T01:00:00-06:00,8.40,8.40,0,,°C,America/Denver',
      `2024-11-03T01:30:00-06:00,0.3,0.10,${changed},,°C,America/Denver`,
      '2024-11-03T01:30:00-07:00,,,0,Ice,°C,America/Denver',
      `2024-11-03T02:05:00-07:00,-9999,-9999,${moved},,°C,America/Denver`,
      `2024-11-03T03:00:00-07:00,5,,${added},,°C,America/Denver`,
      '',
    ])
  })

  test('with audit, also the deleted points and what happened to each', async () => {
    const rows = (await csvOf(await editedRecord(), { audit: true }))
      .trim()
      .split('\n')
      .map((line) => line.split(','))
    expect(rows.map((cells) => cells[5])).toEqual(['change', '', 'changed', 'deleted', '', 'moved', 'added'])
    expect(rows[3].slice(0, 3)).toEqual(['2024-11-03T01:00:00-07:00', '', '7999'])
    expect(rows[5][6]).toBe('2024-11-03T02:00:00-07:00')
  })

  test.each([undefined, 'qc-utils'])('untouched values keep their digits, in dialect %s', async (dialect) => {
    const digits = ['0.76', '31.440', '100', '-0.0', '0.00000010', '9.583579063415527']
    const rows = digits.map((text, i) => `2024-03-2${9 - i};${text.replace('.', ',')}\n`)
    const text = await csvOf(await read(`time;v\n${rows.join('')}`, { dialect }))
    expect(
      text
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.split(',')[1]),
    ).toEqual(digits.toReversed())
  })

  test('text that a spreadsheet would run stays text', async () => {
    const qualifiers = [['=1+1'], ['+A1'], ['-A1'], ['@SUM(A1)'], ['a,=b']]
    const record = new ObservationRecord(
      { datetimes: [0, 1, 2, 3, 4], dataValues: [-1, -2, -3, -4, -5], qualifiers },
      { name: '=A1', unit: '-' },
    )
    const [header, ...rows] = (await csvOf(record)).trim().split('\n')
    expect(header).toBe("datetime,'=A1,'=A1_raw,quality,qualifiers,unit")
    expect(rows.map((row) => row.slice(25))).toEqual([
      "-1,-1,0,'=1+1,'-",
      "-2,-2,0,'+A1,'-",
      "-3,-3,0,'-A1,'-",
      "-4,-4,0,'@SUM(A1),'-",
      `-5,-5,0,"a,=b",'-`,
    ])
  })
})

describe.each([...FORMATS, 'xlsx'])('%s', (format) => {
  test.each([false, true])('reads back with nothing lost (audit: %s)', async (audit) => {
    const record = await editedRecord()
    const back = await readSeries(await written(record, `out.${format}`, { audit, decimals: 'exact' }))
    expect([contentOf(back), back.warnings]).toEqual([contentOf(record), []])
  })

  test('with audit gives the raw series back too', async () => {
    const record = await editedRecord()
    const raw = await readSeries(await written(record, `out.${format}`, { audit: true }), {
      column: 'temp_raw',
    })
    expect([[...raw.dataX], [...raw.dataY]]).toEqual([
      [...record.rawData.datetimes],
      [...record.rawData.dataValues],
    ])
  })

  test('any record reads back the same', async () => {
    const word = fc.oneof(
      fc.constantFrom(
        'NA',
        'NULL',
        "'=x",
        '=x',
        '#',
        'a|b',
        '\\',
        'x,y',
        'x;y',
        '2024-01-01',
        '12',
        'a "b"',
        'line\nbreak',
      ),
      fc.stringMatching(/^[a-zé°=+'"|,;#]{1,6}$/),
    )
    const point = fc.record({
      time: fc.integer({ min: -4e12, max: 4e12 }),
      value: fc.oneof(fc.double({ noDefaultInfinity: true }), fc.constantFrom(NaN, -9999, 1.234, 987, -0)),
      quality: fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 2 ** 32 - 1 })),
      qualifiers: fc.array(word, { maxLength: 2 }),
    })
    const options = fc.record({
      name: word.filter((name) => !name.includes('\n')),
      unit: fc.option(word, { nil: undefined }),
      timeZone: fc.constantFrom('UTC', '-07:00', '+05:45', 'Australia/Lord_Howe', 'America/Denver'),
      noDataValue: fc.constantFrom(-9999, -999.9, 0, NaN),
    })
    const file = path.join(temporaryFolder(), `out.${format}`)
    const property = fc.asyncProperty(
      fc.array(point, { minLength: 1, maxLength: 6 }),
      options,
      async (points, about) => {
        const column = (name) => points.map((point) => point[name])
        const record = new ObservationRecord(
          {
            datetimes: column('time'),
            dataValues: column('value'),
            quality: column('quality'),
            qualifiers: column('qualifiers'),
          },
          about,
        )
        await writeSeries(record, file)
        expect(contentOf(await readSeries(file))).toEqual(contentOf(record))
      },
    )
    await fc.assert(property, { seed: 8, numRuns: Number(process.env.RUNS ?? 60) })
  })
})

// An empty JSON array has no column names to read.
test.each(['csv', 'parquet', 'arrow', 'xlsx'])('a record with no points, as %s', async (format) => {
  const empty = new ObservationRecord({ datetimes: [], dataValues: [] }, { name: 'temp' })
  expect(contentOf(await readSeries(await written(empty, `out.${format}`)))).toEqual(contentOf(empty))
})

test('a Parquet file of several row groups', async () => {
  const datetimes = Float64Array.from({ length: 140_000 }, (_, i) => 1.7e12 + i * 60_000)
  const record = new ObservationRecord({ datetimes, dataValues: datetimes.map((_, i) => i / 10) })
  const back = await readSeries(await written(record, 'out.parquet'))
  expect(back.dataX.length).toBe(140_000)
  expect(datetimes.every((time, i) => back.dataX[i] === time && back.dataY[i] === i / 10)).toBe(true)
})

test('the source file is not overwritten by accident, under any of its names', async () => {
  const text = 'time,v,w\n2024-03-14,1,2\n'
  const file = scratchFile(text)
  const record = await readSeries(file, { column: 'v' })
  fs.symlinkSync(file, `${file}.link.csv`)
  for (const name of [file, path.relative('.', file), `${file}.link.csv`])
    await expect(writeSeries(record, name)).rejects.toThrow(
      /the file this record was read from.*overwriteSource/,
    )
  expect(fs.readFileSync(file, 'utf8')).toBe(text)
  await writeSeries(record, file, { overwriteSource: true })
  expect(fs.readFileSync(file, 'utf8')).toMatch(/^datetime,v,v_raw/)
})

test('bad arguments', async () => {
  const record = await editedRecord()
  await expect(written(record, 'out.ods')).rejects.toThrow(
    /End it in .csv, .json, .parquet, .arrow or .xlsx, or pass format/,
  )
  await expect(writeSeries(Promise.resolve(record), 'out.csv')).rejects.toThrow(/Put await before/)
  expect(fs.readFileSync(await written(record, 'out.dat', { format: 'json' }), 'utf8')).toMatch(
    /^\[\n\{"datetime"/,
  )
})
