import fs from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { readSeries, readStation, writeSeries, writeStation } from '../../kernel'
import { placeOfFiles } from '../../kernel/files/downloads/list-files.node'
import { temporaryFolder } from '../temporary-folder'
import { download, pointsOf } from './downloads'

/** Rows from a text such as '0:10 1:11', of hours and values. */
const rows = (text) => text.split(' ').map((pair) => pair.split(':'))
const points = (text) => rows(text).map((pair) => pair.map((part) => (part === '' ? NaN : Number(part))))
const joined = (texts, options = {}) =>
  readSeries(temporaryFolder(Object.fromEntries(texts.map((text, k) => [`${'zyxw'[k]}.csv`, text]))), options)
const temps = (...texts) => texts.map((text) => download('temp', rows(text)))
const said = ({ warnings }) => warnings.map((text) => text.replace(/\S*gaugebook río \w+[\\/]/g, ''))

describe('overlapping downloads', () => {
  it('drops copies without a word, whatever the order of the names, and marks where each download starts', async () => {
    const record = await joined(temps('0:10 1:11 2:12', '1:11 2:12 3:13', '3:13 5:15'))
    expect(pointsOf(record)).toEqual(points('0:10 1:11 2:12 3:13 5:15'))
    expect(record.warnings).toEqual([])
    expect(
      record.source.downloads.map(({ file, start }) => [path.basename(file), new Date(start).getUTCHours()]),
    ).toEqual([
      ['z.csv', 0],
      ['y.csv', 3],
      ['x.csv', 5],
    ])
  })

  it('lets overlap decide a conflict, and names both files, the time and the values', async () => {
    const texts = temps('0:10 1:13', '1:19 2:12')
    const first = await joined(texts)
    expect(pointsOf(first)).toEqual(points('0:10 1:13 2:12'))
    expect(said(first)).toEqual([
      "z.csv and y.csv disagree about temp at 1 time, first at 2024-06-01 01:00 (13 and 19). The first was kept. To keep the second, pass overlap: 'last'.",
    ])
    expect(pointsOf(await joined(texts, { overlap: 'last' }))).toEqual(points('0:10 1:19 2:12'))
    await expect(joined(texts, { overlap: 'error' })).rejects.toThrow(
      /z\.csv and .*y\.csv disagree.*\(13 and 19\)/,
    )
  })

  it('takes the shorter of two that start together for the earlier', async () => {
    expect(pointsOf(await joined(temps('0:10 1:11', '0:10 1:99 2:12')))).toEqual(points('0:10 1:11 2:12'))
    expect(pointsOf(await joined(temps('0:10 1:99 2:12', '0:10 1:11')))).toEqual(points('0:10 1:11 2:12'))
  })

  it.each(['first', 'last', 'error'])('never loses the only value to a blank, with %s', async (overlap) => {
    const record = await joined(temps('0:1 1: 2:-9999 3:4', '1:-40 2:3 3: 4:5'), { overlap })
    expect(pointsOf(record)).toEqual(points('0:1 1:-40 2:3 3:4 4:5'))
    expect(said(record)).toEqual([
      expect.stringMatching(/^y.csv has a value of temp and z.csv has none at 2 times/),
      expect.stringMatching(/^z.csv has a value of temp and y.csv has none at 1 time/),
    ])
  })

  it('keeps a time that one download repeats, also if the one before ended between the repeats', async () => {
    expect(pointsOf(await joined(temps('0:1 1:2', '1:2 1:3 2:4', '1:2 1:3 2:4 3:5')))).toEqual(
      points('0:1 1:2 1:3 2:4 3:5'),
    )
  })

  it('counts a flag that only the later download has as a conflict', async () => {
    const texts = [
      download('temp,qualifiers', [
        [0, 1, ''],
        [1, 2, ''],
      ]),
      download('temp,qualifiers', [
        [1, 2, 'Ice'],
        [2, 3, 'Ice'],
      ]),
    ]
    expect(said(await joined(texts))[0]).toMatch(/\(2 and 2 Ice\)/)
    const last = await joined(texts, { overlap: 'last' })
    expect([0, 1, 2].map((i) => last.qualifiersAt(i))).toEqual([[], ['Ice'], ['Ice']])
  })

  it("warns of readings between another download's, but not of those that fill its hole", async () => {
    expect(said(await joined(temps('0:1 2:1 4:1 6:1', '3:2 5:2 7:2')))[0]).toMatch(
      /y.csv has readings between those of z.csv at 2 times/,
    )
    expect(said(await joined(temps('0:1 1:1 2:1 6:1 7:1', '3:2 4:2 5:2')))).toEqual([])
  })

  it('gives back any series that is cut into overlapping downloads', async () => {
    const values = fc.array(fc.oneof(fc.integer({ min: -5, max: 5 }), fc.constant('')), {
      minLength: 24,
      maxLength: 24,
    })
    const cuts = fc.array(fc.tuple(fc.nat(23), fc.nat(23)), { minLength: 1, maxLength: 4 })
    await fc.assert(
      fc.asyncProperty(values, cuts, async (cells, ends) => {
        const all = cells.map((cell, hour) => [hour, cell])
        const spans = ends.map(([a, b]) => [Math.min(a, b), Math.max(a, b)])
        const texts = spans.map(([from, to]) => download('temp', all.slice(from, to + 1)))
        const record = await joined(texts, { column: 'temp', overlap: 'error' })
        const seen = all.filter(([hour]) => spans.some(([from, to]) => hour >= from && hour <= to))
        expect(pointsOf(record)).toEqual(seen.map(([hour, cell]) => [hour, cell === '' ? NaN : cell]))
      }),
      { seed: 15, numRuns: 40 },
    )
  })
})

describe('a unit or a zone that changes', () => {
  const celsius = download('Temp (°C)', rows('0:10.0 1:10.1'))
  const fahrenheit = download('Temp (°F)', rows('1:50.2 2:68.0 3:-9999'))

  it.each([undefined, 'Temp', 'Temp (°C)'])(
    'converts to the first unit, for the column %s',
    async (column) => {
      const record = await joined([celsius, fahrenheit], { column })
      expect(pointsOf(record)).toEqual(points('0:10 1:10.1 2:20 3:-9999'))
      expect(record).toMatchObject({ name: 'Temp (°C)', unit: '°C' })
      expect(said(record)).toEqual(['Temp (°C) is in °F in y.csv, and was converted to °C.'])
    },
  )

  it('converts even when the unit is named, and passes over mere spelling', async () => {
    expect(pointsOf(await joined([celsius, fahrenheit], { unit: 'degC' }))[2]).toEqual([2, 20])
    expect(said(await joined([celsius, download('Temp (deg C)', rows('2:5'))]))).toEqual([])
  })

  it('refuses to give converted values the name of another unit', async () => {
    await expect(joined([celsius, fahrenheit], { unit: '°F' })).rejects.toThrow(
      /°F would not convert it back/,
    )
  })

  it('refuses units that cannot be converted', async () => {
    const texts = [download('DO (mg/L)', rows('0:9')), download('DO (%)', rows('1:98'))]
    await expect(joined(texts)).rejects.toThrow(/"mg\/L" in .*z\.csv, but in "%" in .*y\.csv/)
  })

  it("joins files that state different zones by their instants, and shows the first one's", async () => {
    const record = await joined([
      download('temp', rows('0:1 1:2'), '-07:00'),
      download('temp', rows('2:2 3:3'), '-06:00'),
    ])
    expect(pointsOf(record)).toEqual(points('7:1 8:2 9:3'))
    expect(record).toMatchObject({ timeZone: '-07:00', warnings: [] })
  })

  it('refuses to guess the zone of one file when another states its own', async () => {
    const texts = [download('temp', rows('0:1'), '-07:00'), download('temp', rows('1:2'), '')]
    await expect(joined(texts)).rejects.toThrow(
      /z\.csv states its zone \(-07:00\), but .*y\.csv does not\. Pass timeZone/,
    )
    expect(pointsOf(await joined(texts, { timeZone: '-07:00' }))).toEqual(points('7:1 8:2'))
  })

  it('says when a conflict is a clock that was put forward', async () => {
    const record = await joined(temps('0:3 1:1 2:4 3:9 4:5 5:7', '2:1 3:4 4:9 5:5 6:7'))
    expect(said(record)[0]).toMatch(/would agree if the second one's clock were 1 hour ahead/)
  })
})

describe('readStation', () => {
  const files = {
    'june 9.CSV': download('temp,cond', [
      [0, 10, 300],
      [1, 11, 310],
    ]),
    'june 10.csv': download('ph,Cond,temp', [
      [1, 7.1, 310, 11],
      [2, 7.2, 320, 12],
    ]),
    'june 11.csv': download('ph,temp', [[3, '', 13]]),
  }

  it('names the column that may be a missing one, renamed', async () => {
    const site = await readStation(
      temporaryFolder({
        'a.csv': download('temp,cond', [[0, 10, 300]]),
        'b.csv': download('temp,SpCond', [[1, 11, 310]]),
      }),
    )
    expect(said(site).join(' ')).toMatch(
      /cond is not in b.csv. If it is called .SpCond. there, give it one name/,
    )
  })

  it('follows columns that move, appear and vanish', async () => {
    const site = await readStation(path.join(temporaryFolder(files), '*.csv'), {
      name: 'main',
      units: { temp: '°C' },
    })
    expect(site.names).toEqual(['temp', 'cond', 'ph'])
    expect([...site].map(pointsOf)).toEqual(
      ['0:10 1:11 2:12 3:13', '0:300 1:310 2:320', '1:7.1 2:7.2 3:'].map(points),
    )
    expect(said(site).join(' ')).toMatch(/cond is not in june 11.csv.*ph is not in june 9.CSV/)
    expect(site.get('temp')).toMatchObject({ unit: '°C', source: { name: 'main', column: 'temp' } })
  })

  it('reads the same points for a variable, whichever others are read', async () => {
    const folder = temporaryFolder(files)
    const some = await readStation(folder, { columns: ['ph', 'temp'] })
    expect(some.names).toEqual(['ph', 'temp'])
    expect(pointsOf(some.get('ph'))).toEqual(pointsOf((await readStation(folder)).get('ph')))
    expect(pointsOf(some.get('ph'))).toEqual(pointsOf(await readSeries(folder, { column: 'ph' })))
  })

  it('keeps two sensors of one kind apart', async () => {
    const folder = temporaryFolder({
      'a.csv': download('DO (mg/L),DO (%)', [[0, 9, 98]]),
      'b.csv': download('DO (%)', [[1, 97]]),
    })
    expect([...(await readStation(folder))].map(pointsOf)).toEqual(['0:9', '0:98 1:97'].map(points))
  })

  it('leaves out its own exports, scripts, lock files and empty downloads that lie in the folder', async () => {
    const folder = temporaryFolder({
      ...files,
      'main.temp.qc.json': '{}',
      '~$june.xlsx': 'x',
      'empty.csv': 'time,temp\n',
    })
    const site = await readStation(folder)
    await site.get('temp').select.all().add(100)
    await writeStation(site, path.join(folder, 'a wide.csv'))
    await writeStation(site, path.join(folder, 'a long.csv'), { layout: 'long' })
    await writeSeries(site.get('temp'), path.join(folder, 'temp.csv'))
    const again = await readStation(folder, { overlap: 'last' })
    expect(again.names).toEqual(site.names)
    expect(pointsOf(again.get('temp'))).toEqual(points('0:10 1:11 2:12 3:13'))
    expect(said(again).filter((text) => text.includes('left out'))).toHaveLength(4)
  })

  it('will not write over a download', async () => {
    const folder = temporaryFolder(files)
    const file = path.join(folder, 'june 11.csv')
    await expect(writeStation(await readStation(folder), file)).rejects.toThrow(/was read from/)
    expect(fs.readFileSync(file, 'utf8')).toBe(files['june 11.csv'])
  })

  it('takes wildcards in folders, and brackets as they are', async () => {
    const folder = temporaryFolder({
      'site [2] (n)/2023/a.csv': temps('0:1')[0],
      'site [2] (n)/2024/q1/b.csv': temps('1:2')[0],
    })
    const read = async (pattern) => pointsOf(await readSeries(path.join(folder, 'site [2] (n)', pattern)))
    expect(await read('**/*.csv')).toEqual(points('0:1 1:2'))
    expect(await read('202?/*')).toEqual(points('0:1'))
  })

  it('names its scripts after what does not change when a download is added', () => {
    const names = ['north/downloads/*.csv', 'data/main_*.csv', '*.csv'].map(
      (given) => placeOfFiles(given).name,
    )
    expect(names).toEqual(['north-downloads', 'data-main', 'downloads'])
  })

  it('names the cause of bad input, and the file', async () => {
    const folder = temporaryFolder(files)
    await expect(readStation(path.join(folder, '*.dat'))).rejects.toThrow(/No file matches .*\*\.dat/)
    await expect(readStation([])).rejects.toThrow(/list of files is empty/)
    await expect(readStation(folder, { columns: ['turb'] })).rejects.toThrow(
      /None of the 3 files.*"turb".*"temp", "cond", "ph"/,
    )
    await expect(readStation(folder, { units: { turb: 'NTU' } })).rejects.toThrow(/units names "turb"/)
    await expect(readStation(folder, { column: 'temp' })).rejects.toThrow(/no option "column"/)
    await expect(joined([temps('0:1')[0], download('cond', rows('1:2'))])).rejects.toThrow(
      /holds "temp", but .*y\.csv holds "cond"/,
    )
    fs.writeFileSync(path.join(folder, 'notes.txt'), 'visit,remark\nfirst,Wiper replaced\n')
    await expect(readStation(folder)).rejects.toThrow(/notes\.txt/)
  })
})

it('gives a corrected column the codes that follow it, but not their verdict on the reading', async () => {
  const flagsOf = async (header) => {
    const record = await joined(
      [download(header, [[0, ...header.split(',').map((name) => (/qual/.test(name) ? 'bad' : 1.5))]])],
      { column: 'temp_cor' },
    )
    return [record.qualifiersAt(0), record.quality[0]]
  }
  expect(await flagsOf('temp,temp_cor,temp_qual')).toEqual([['bad'], 0])
  expect(await flagsOf('temp,temp_qual,temp_cor')).toEqual([[], 0])
})
