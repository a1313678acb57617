/** What a new QC notebook holds. Names of files and columns reach its code only through `literal`. */

/** The most variables that the editor takes. */
const MOST_VARIABLES = 20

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

const TIME_ZONE =
  "  // timeZone: '-07:00', // The zone of the logger's clock, if the file does not say. Set it before you edit."

/** Code cells that read, edit and write a data file beside the notebook: as a station, if it has several `columns`. */
export function cellsForFile(file: string, columns: readonly string[]): string[] {
  if (columns.length > 1) return cellsForStation(file, stemOf(file), columns)
  const reading = [
    "import { edit, readSeries, writeSeries } from 'gaugebook'",
    '',
    `const series = await readSeries(${literal(file)}, {`,
    ...columns.map((column) => `  column: ${literal(column)},`),
    TIME_ZONE,
    '})',
    'series',
  ]
  // The column is in the name, so that going on to another one does not write over this one's result.
  const writing = `const columnName = series.name?.replace(/[^\\p{L}\\p{N}]+/gu, '_')
await writeSeries(series, ${literal(`${stemOf(file)}.`)} + columnName + '.clean.csv', { decimals: 'raw' })`
  return [reading.join('\n'), EDITING, writing]
}

/** The same for all the variables of a folder of downloads, or of one file. The result goes beside it, not in it. */
export function cellsForStation(source: string, name: string, columns: readonly string[] = []): string[] {
  const [first, rest] = [columns.slice(0, MOST_VARIABLES), columns.slice(MOST_VARIABLES)]
  const listed = `columns: [${(first.length > 0 ? first : ['temp', 'cond']).map(literal).join(', ')}],`
  const reading = [
    "import { aggregate, edit, readStation, writeStation, writeTable } from 'gaugebook'",
    '',
    `const site = await readStation(${literal(source)}, {`,
    `  name: ${literal(name)}, // The scripts that keep your edits are named after this.`,
    rest.length > 0
      ? `  ${listed} // The editor takes ${MOST_VARIABLES}. The file has ${rest.length} more, from ${literal(rest[0])} on.`
      : `  // ${listed} // To read only some of the variables.`,
    TIME_ZONE,
    '})',
    'site',
  ]
  const editing = `// Click a pane to edit its variable. Edits are saved in .qc.json files beside this notebook.
await edit(site)`
  return [
    reading.join('\n'),
    editing,
    `// With blank, rejected and missing values are left empty.
await writeStation(site, ${literal(`${name}.clean.csv`)}, { decimals: 'raw', verdict: true, blank: true })
await writeTable(aggregate(site, { every: 'day' }), ${literal(`${name}.daily.csv`)}, { decimals: 3 })`,
  ]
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
