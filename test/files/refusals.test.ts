import fs from 'node:fs'
import path from 'node:path'
import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { readSeries, readTable, writeSeries } from '../../kernel/files'
import { LIMITS } from '../../kernel/files/limits'
import { temporaryFolder } from '../temporary-folder'
import { read, scratchFile } from './scratch'
import { date, workbook } from './workbook'

const TEXT = 'time,v\n2024-03-14 00:00,1\n2024-03-14 00:15,2\n'
const BOOK = workbook({
  Data: [
    ['time', 'v'],
    [date(45355), 1],
  ],
})

describe('a file that cannot be read gets an error that names the cause', () => {
  test.each([
    ['', /is empty/],
    ['\n\n', /is empty/],
    ['# nothing found\n', /holds only comments/],
    ['time,v\n', /a header but no rows/],
    ['site,v\nA,1\n', /has no column of dates.*use readTable/],
    ['time\n2024-03-14\n', /has no column of numbers/],
    ['<!DOCTYPE html><html></html>', /a web page, not a table/],
    ['{"error": {"code": 1}, "ok": false}', /JSON but not a table/],
    ['[\n{"time":"2024-03-14","v":1},\n', /cut short/],
    ['<Body_xle><Data><Log>', /XLE file is damaged or cut short/],
    ['"TOB1","Mill"\n', /CardConvert/],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old .xls workbook/],
    [Buffer.from(Array.from({ length: 999 }, (_, i) => (i * 7) % 256)), /binary file/],
    [gzipSync(TEXT).subarray(0, 30), /gzip file is damaged or cut short/],
    [BOOK.subarray(0, 500), /workbook is damaged or cut short/],
    [zipSync({ 'a.csv': Buffer.from(TEXT) }), /zip archive but not an .xlsx workbook/],
  ])('case %#', (content, message) => expect(read(content)).rejects.toThrow(message))

  test.each(['parquet', 'arrow'])('half a %s file', async (format) => {
    const file = path.join(temporaryFolder(), `out.${format}`)
    await writeSeries(await read(TEXT), file)
    fs.truncateSync(file, fs.statSync(file).size >> 1)
    await expect(readSeries(file)).rejects.toThrow(/damaged or cut short/)
  })

  test('no file, a folder, or a misplaced argument', async () => {
    const folder = temporaryFolder()
    await expect(readSeries(path.join(folder, 'a.csv'))).rejects.toThrow(/a\.csv: there is no such file/)
    await expect(readSeries(folder)).rejects.toThrow(/has no data files/)
    await expect(readSeries('a.csv', 'temp')).rejects.toThrow(/options must be an object, such as \{ column/)
    await expect(read(TEXT, { sheet: 1 })).rejects.toThrow(/not a workbook/)
  })
})

describe('limits', () => {
  const lowered = (name, value) => {
    const before = LIMITS[name]
    LIMITS[name] = value
    onTestFinished(() => void (LIMITS[name] = before))
  }

  test('on a file, by its size alone', async () => {
    const file = scratchFile(TEXT)
    fs.truncateSync(file, 9 * 2 ** 30)
    await expect(readSeries(file)).rejects.toThrow('the file is 9 GB, over the limit of 8 GB')
  })

  test('on a line and its columns', async () => {
    await expect(read(TEXT + 'x'.repeat(3 * 2 ** 20))).rejects.toThrow(
      /line 4: the line is longer than the limit of 1 MB/,
    )
    await expect(read(TEXT + ','.repeat(20_000))).rejects.toThrow(/line 4: .*limit of 16384 columns/)
  })

  test('on what is unpacked', async () => {
    lowered('documentBytes', 200)
    await expect(read(BOOK)).rejects.toThrow(/unpacked, is .* over the limit/)
    lowered('fileBytes', 2 ** 20)
    await expect(read(gzipSync(TEXT + `${' '.repeat(1023)}\n`.repeat(2 ** 11)))).rejects.toThrow(
      /unpacked so far is 2 MB, over the limit of 1 MB/,
    )
  })

  test('on the cells of a table', async () => {
    lowered('tableCells', 3)
    await expect(readTable(scratchFile(TEXT))).rejects.toThrow(/limit of 3 cells.*readSeries/)
  })
})

describe('in a notebook', () => {
  /** A cell whose clock runs fast enough for a bar to appear, and which is interrupted at the bar's `stopAt`-th update. */
  function runningCell(stopAt = Infinity) {
    const stop = new AbortController()
    const bar = { label: '', updates: [], closed: false }
    const update = (done, total) =>
      bar.updates.push(done / total) === stopAt && stop.abort(new Error('Interrupted'))
    const progress = (label) => Object.assign(bar, { label, update, close: () => (bar.closed = true) })
    let now = 0
    vi.spyOn(performance, 'now').mockImplementation(() => (now += 400))
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    vi.stubGlobal(Symbol.for('gaugebook.notebook'), { signal: stop.signal, progress })
    onTestFinished(() => void vi.unstubAllGlobals().restoreAllMocks())
    return { bar, warn }
  }

  test('a read shows its progress and its warnings', async () => {
    const { bar, warn } = runningCell()
    await read(TEXT)
    expect([bar.label, bar.updates.at(-1), bar.closed]).toEqual(['Reading site.csv', 1, true])
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/states no time zone/))
  })

  test('a read stops when interrupted', async () => {
    const { bar } = runningCell(2)
    await expect(read(TEXT)).rejects.toThrow('Interrupted')
    expect([bar.updates.length, bar.closed]).toEqual([2, true])
  })

  test('an interrupted write leaves the old file', async () => {
    const record = await read(`time,v\n${'2024-03-14 00:00,1\n'.repeat(25_000)}`)
    const file = scratchFile('old', 'out.csv')
    runningCell(2)
    await expect(writeSeries(record, file)).rejects.toThrow('Interrupted')
    expect([fs.readFileSync(file, 'utf8'), fs.readdirSync(path.dirname(file))]).toEqual(['old', ['out.csv']])
  })
})
