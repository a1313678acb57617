/** What a new QC notebook holds. Names of files and columns reach its code only through `literal`. */

const MOST_COLUMNS_LISTED = 30

/** A string literal on one line, with nothing invisible in it, so that it is safe in a comment too. */
export function literal(text: string): string {
  const escaped = text
    .replace(/['\\]/g, '\\$&')
    .replace(/[\p{C}\u2028\u2029]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`)
  return `'${escaped}'`
}

/** A file's name without its extension. */
export const stemOf = (file: string): string => file.replace(/(?<=.)\.[^.]*$/s, '')

const EDITING = `// Select with the lasso, then choose an edit. Each is saved in a .qc.json file beside this notebook.
await edit(series)`

/** Code cells that read a data file beside the notebook, edit the first of its `columns`, and write the result. */
export function cellsForFile(file: string, columns: readonly string[]): string[] {
  const [column, ...others] = columns
  const listed = others.slice(0, MOST_COLUMNS_LISTED).map(literal)
  if (others.length > listed.length) listed.push(`and ${others.length - listed.length} more`)
  const reading = [
    "import { edit, readSeries, writeSeries } from 'gaugebook'",
    '',
    `const series = await readSeries(${literal(file)}, {`,
    column === undefined
      ? []
      : `  column: ${literal(column)},${listed.length > 0 ? ` // or ${listed.join(', ')}` : ''}`,
    "  // timeZone: '-07:00', // The zone of the logger's clock, if the file does not say. Set it before you edit.",
    '})',
    'series',
  ]
  // The column is in the name, so that going on to another one does not write over this one's result.
  const writing = `const columnName = series.name?.replace(/[^\\p{L}\\p{N}]+/gu, '_')
await writeSeries(series, ${literal(`${stemOf(file)}.`)} + columnName + '.clean.csv', { decimals: 'raw' })`
  return [reading.flat().join('\n'), EDITING, writing]
}

/** Code cells that work before the user has named a file. */
export const STARTING_CELLS: readonly string[] = [
  `import { edit, ObservationRecord, readSeries, writeSeries } from 'gaugebook'

// For your own data, put a line like this in place of the rest of the cell:
// const series = await readSeries('my-site.csv', { column: 'temp', timeZone: '-07:00' })

// A simulated week of water temperature, every 15 minutes, with one spike.
const datetimes = Array.from({ length: 672 }, (_, i) => Date.UTC(2024, 5, 1) + i * 900_000)
const dataValues = datetimes.map((_, i) => (i === 300 ? 25 : 12 - 2 * Math.sin((i * Math.PI) / 48)))
const series = new ObservationRecord({ datetimes, dataValues }, { name: 'simulated', unit: '°C' })`,
  EDITING,
  "// await writeSeries(series, 'my-site.clean.csv', { decimals: 'raw' })",
]
