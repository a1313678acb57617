import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { readSeries, writeSeries } from '../../kernel/files'
import { seriesColumns } from '../../kernel/files/series-columns'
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
    const seen = await run(`${text}.csv`, [text, ...AWKWARD])
    expect(seen).toMatchObject({ read: `${text}.csv`, options: { column: text }, edited: true })
    expect(seen.written.slice(0, text.length + 1)).toBe(`${text}.`)
  })

  it('read the first of several columns of values, and name the others', async () => {
    const folder = temporaryFolder({
      'a.csv': 'Record,time,site,Cond/25,temp\n1,2024-06-01 00:00,A,300,9\n',
    })
    const columns = await seriesColumns(path.join(folder, 'a.csv'))
    expect(cellsForFile('a.csv', columns)[0]).toContain("column: 'Cond/25', // or 'temp'\n")
    await run('a.csv', columns, {
      readSeries: (name, options) => readSeries(path.join(folder, name), options),
      writeSeries: (record, name) => writeSeries(record, path.join(folder, name)),
    })
    expect(readdirSync(folder)).toEqual(['a.Cond_25.clean.csv', 'a.csv'])
    expect(readFileSync(path.join(folder, 'a.Cond_25.clean.csv'), 'utf8')).toContain(',300')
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
