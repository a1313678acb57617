import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { readSeries, writeSeries } from '../../kernel/files'
import { seriesColumns } from '../../kernel/files/series-columns'
import { readStation, writeStation } from '../../kernel/station'
import { cellsForFile, literal } from '../../lab-extension/qc-notebook/cells'
import { describeShared, readSharedJson, sharedPath } from '../shared-data'
import { temporaryFolder } from '../temporary-folder'

const AsyncFunction = (async () => {}).constructor
const AWKWARD = [
  "it's",
  'a"b`c${d}',
  'back\\',
  'two\nlines\r',
  'a\u2028b\u2029',
  '*/ río 😀',
  '\u202Evsc.',
  '\uD800',
]

/** Runs the cells that would be made, and gives what they asked to read and to write. */
async function run(file, columns, calls = {}) {
  const seen = {}
  const library = {
    readSeries: (name, options) => Object.assign(seen, { read: name, options, name: options.column }),
    readStation: (name, options) => Object.assign(seen, { read: name, options }),
    writeStation: (_, name) => (seen.written = name),
    aggregate: (_, { every }) => every,
    writeTable: (every, name) => (seen.table = [every, name]),
    edit: () => (seen.edited = true),
    writeSeries: (_, name) => (seen.written = name),
    ...calls,
  }
  const code = cellsForFile(file, columns)
    .join('\n')
    .replace(/^import .*/, '')
  await new AsyncFunction(...Object.keys(library), code)(...Object.values(library))
  return seen
}

describe('the cells of a QC notebook', () => {
  it.each(AWKWARD)('keep %j as text, in the name of a file or a column', async (text) => {
    expect(literal(text)).not.toMatch(/[\p{C}\u2028\u2029]/u)
    const station = await run(`${text}.csv`, [text, ...AWKWARD])
    expect(station).toMatchObject({
      read: `${text}.csv`,
      options: { name: text },
      written: `${text}.clean.csv`,
      table: ['day', `${text}.daily.csv`],
    })
    const seen = await run(`${text}.csv`, [text])
    expect(seen).toMatchObject({ read: `${text}.csv`, options: { column: text }, edited: true })
    expect(seen.written.slice(0, text.length + 1)).toBe(`${text}.`)
  })

  /** Runs the cells on a real file, with a third of the first value taken off, and gives what they wrote. */
  async function written(text) {
    const folder = temporaryFolder({ 'a.csv': text })
    const inFolder = (name) => path.join(folder, name)
    await run('a.csv', await seriesColumns(inFolder('a.csv')), {
      readSeries: (name, options) => readSeries(inFolder(name), options),
      readStation: (name, options) => readStation(inFolder(name), options),
      edit: (data) => (data.names ? data.get(data.names[0]) : data).select.above(0).divide(3),
      writeSeries: (record, name, options) => writeSeries(record, inFolder(name), options),
      writeStation: (site, name, options) => writeStation(site, inFolder(name), options),
    })
    const [name] = readdirSync(folder).filter((name) => name !== 'a.csv')
    return [name, readFileSync(inFolder(name), 'utf8')]
  }

  it('read several columns of values as a station, and write them with the decimals that they had', async () => {
    const [name, text] = await written('Record,time,site,Cond/25,temp\n1,2024-06-01 00:00,A,301.1,9\n')
    expect(name).toBe('a.clean.csv')
    expect(text).toMatch(/Cond\/25.*temp.*\n.*,100\.4,.*,9,/)
  })

  it('read one column as a series', async () => {
    const [name, text] = await written('time,Cond/25\n2024-06-01 00:00,301.1\n')
    expect(name).toBe('a.Cond_25.clean.csv')
    expect(text).toContain(',100.4,')
  })

  it('read no more variables than the editor takes', async () => {
    const columns = Array.from({ length: 25 }, (_, k) => `v${k}`)
    expect((await run('a.csv', columns)).options.columns).toEqual(columns.slice(0, 20))
  })

  it('leave the column to the reader when none is known', async () => {
    expect((await run('a.csv', [])).options).toEqual({})
  })
})

describeShared('the column that a QC notebook starts with', () => {
  it('can be read in each real file that needs no option', async () => {
    const manifest = readSharedJson('data/files/manifest.json')
    const plain = manifest.filter((entry) => !(entry.needs ?? entry.expected.needs))
    expect(plain.length).toBeGreaterThan(15)
    for (const { file } of plain) {
      const [column] = await seriesColumns(sharedPath('data/files', file))
      expect(
        (await readSeries(sharedPath('data/files', file), { column })).dataY.length,
        file,
      ).toBeGreaterThan(0)
    }
  })
})
