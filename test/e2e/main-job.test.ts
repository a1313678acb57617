import { createHash } from 'node:crypto'
import { readFileSync, rmSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { describeShared, sharedPath } from '../shared-data'
import { EditorPage } from './editor-page'
import { openNotebook } from './notebook'

const DAY = 86_400_000

/** The first two columns of a CSV file, as times and values. `zone` is for times that state none. */
function columnsOf(text, zone = '') {
  const rows = text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','))
  const x = Float64Array.from(rows, ([time]) => Date.parse(time.replace(' ', 'T') + zone))
  return [x, Float64Array.from(rows, ([, value]) => Number(value))]
}

const digest = (x, y) => createHash('sha256').update(x).update(y).digest('hex')

/** Mends the file without any of Gaugebook's code, to know what the bytes must be. */
function mendNaively(file) {
  const [x, raw] = columnsOf(readFileSync(file, 'utf8'), '-07:00')
  const [first, last] = [raw.indexOf(7999), raw.lastIndexOf(7999)]
  // At Main Street the nearest readings are -9999, which a line must not be drawn from.
  const before = raw.findLastIndex((value, i) => i < first && value !== -9999)
  const after = raw.findIndex((value, i) => i > last && value !== -9999)
  const y = raw.map((value, i) =>
    value === 7999
      ? raw[before] + ((x[i] - x[before]) * (raw[after] - raw[before])) / (x[after] - x[before])
      : value,
  )
  return {
    from: x[first],
    to: x[last],
    rawBytes: digest(x, raw),
    bytes: digest(x, y),
    highest: Math.max(...y),
  }
}

const cellsFor = (file) => [
  `import { applyScript, edit, readSeries, serializeHistory, writeSeries } from 'gaugebook'
import { createHash } from 'node:crypto'
const read = () => readSeries('${file}', { column: 'temp', timeZone: '-07:00' })
const temp = await read()
const bytes = (r: typeof temp) => createHash('sha256').update(r.dataX.slice()).update(r.dataY.slice()).digest('hex')
await edit(temp)`,
  `await writeSeries(temp, 'temp.clean.csv')
const script = serializeHistory(temp)
console.log(JSON.stringify({ rows: temp.dataY.length, highest: Math.max(...temp.dataY), bytes: bytes(temp), script }))`,
  `const fresh = await read()
const { failed } = await applyScript(fresh, JSON.stringify(script))
console.log(JSON.stringify({ failed, bytes: bytes(fresh) }))`,
]

async function doTheMainJob(file, { rows, stuck }) {
  const { from, to, rawBytes, bytes, highest } = mendNaively(file)
  const notebook = await openNotebook({ cells: cellsFor(path.basename(file)), copy: [file] })
  const expectMended = (second, third) => {
    const { script, ...seen } = JSON.parse(second)
    expect(seen).toEqual({ rows, highest, bytes })
    expect(script.operations.map((step) => step.method)).toEqual(['SELECTION', 'INTERPOLATE'])
    expect(script.operations[0].args[0]).toHaveLength(stuck)
    expect(JSON.parse(third)).toEqual({ failed: [], bytes })
  }

  await notebook.run(0)
  const editor = await EditorPage.find(notebook.page)
  await editor.lasso([
    [from - 3 * DAY, 8200],
    [to + 3 * DAY, 8200],
    [to + 4 * DAY, 6000],
    [from, 5000],
    [from - 4 * DAY, 6000],
  ])
  await expect.poll(() => editor.selectedCount()).toBe(stuck)
  await editor.press('Interpolate')
  await editor.press('Undo')
  await editor.saved()
  expect(JSON.parse(await notebook.run(1)).bytes).toBe(rawBytes)
  await editor.press('Redo')

  // No waiting here: a cell that is run straight after an edit must see it.
  expectMended(await notebook.run(1), await notebook.run(2))
  const written = notebook.read('temp.clean.csv')
  expect(digest(...columnsOf(written))).toBe(bytes)

  rmSync(path.join(notebook.folder, 'temp.clean.csv'))
  await notebook.restartAndRunAll()
  expectMended(await notebook.text(1), await notebook.text(2))
  expect(notebook.read('temp.clean.csv')).toBe(written)
  await notebook.select(0)
  const reopened = await EditorPage.find(notebook.page)
  await expect.poll(() => reopened.history()).toEqual([expect.stringMatching(/Interpolate/)])

  rmSync(path.join(notebook.folder, 'temp.clean.csv'))
  const [, second, third] = await notebook.executeHeadless()
  expectMended(second.text, third.text)
  expect(notebook.read('temp.clean.csv')).toBe(written)
  expect(notebook.errors).toEqual([])
}

describeShared('the Logan River at Main Street', () => {
  it('is mended with the mouse, and gives the same bytes on every re-run', () =>
    doTheMainJob(sharedPath('data/logan-river/MainStreet2019.csv'), { rows: 25_881, stuck: 99 }))
})

it('the simulated creek is mended with the mouse, and gives the same bytes on every re-run', () =>
  doTheMainJob(path.resolve(__dirname, '../../examples/data/simulated-creek.csv'), { rows: 5628, stuck: 20 }))
