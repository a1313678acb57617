/** A station as the columns that export-format.ts describes, made from the tables of its variables. */
import { quoted } from '../engine/wording'
import { checkSize } from '../engine/series/columns'
import type { ExportColumn, ExportTable } from '../files/writers/table'

/** A variable's table, as `writeSeries` would write it. */
export interface VariableTable {
  name: string
  noDataValue: number
  table: ExportTable
}

/** For each variable, which of its rows goes in each row of the station's table, or -1 for none. */
type Picks = Int32Array[]

/** Rows in time order. The second row that a variable has at a time goes beside the others' second rows. */
function sharedRows(tables: readonly ExportTable[]): { times: Float64Array; picks: Picks } {
  const own = tables.map(({ columns }) => columns[0].data)
  const most = own.reduce((sum, { length }) => sum + length, 0)
  const times = new Float64Array(most)
  const picks = own.map(() => new Int32Array(most))
  const next = own.map(() => 0)
  for (let row = 0; ; row++) {
    let time = Infinity
    for (let k = 0; k < own.length; k++) if (own[k][next[k]] < time) time = own[k][next[k]]
    if (time === Infinity)
      return { times: times.slice(0, row), picks: picks.map((pick) => pick.subarray(0, row)) }
    times[row] = time
    for (let k = 0; k < own.length; k++) picks[k][row] = own[k][next[k]] === time ? next[k]++ : -1
  }
}

/** One column from the picked rows of several of a kind. A cell that none of them fills is empty. */
function gather(name: string, columns: readonly (ExportColumn | undefined)[], picks: Picks): ExportColumn {
  const { length } = picks[0]
  const { kind } = columns.find((column) => column !== undefined)!
  const texts = ['']
  const data = kind === 'text' ? new Uint32Array(length) : new Float64Array(length).fill(NaN)
  const decimals = new Uint8Array(kind === 'number' ? length : 0)
  for (const [k, column] of columns.entries()) {
    if (!column) continue
    const offset = column.kind === 'text' ? texts.length : 0
    if (column.kind === 'text') for (const text of column.texts) texts.push(text)
    const digits = column.kind === 'number' ? column.decimals : undefined
    for (let row = 0; row < length; row++) {
      const from = picks[k][row]
      if (from < 0) continue
      // Adding an offset of 0 would turn -0 into 0.
      data[row] = offset ? column.data[from] + offset : column.data[from]
      if (digits) decimals[row] = digits[from]
    }
  }
  if (data instanceof Uint32Array) return { name, kind: 'text', data, texts }
  return kind === 'number'
    ? { name, kind, data, decimals }
    : { name, kind: kind === 'time' ? kind : 'integer', data }
}

const constant = (name: string, text: string, length: number): ExportColumn => ({
  name,
  kind: 'text',
  data: new Uint8Array(length),
  texts: [text],
})

const FOR_THE_TABLE = ['time_zone', 'no_data_value']

const companionsIn = ({ columns }: ExportTable): ExportColumn[] =>
  columns.slice(3).filter(({ name }) => !FOR_THE_TABLE.includes(name))

/** One number stands for no data in the whole file. If the variables differ in theirs, none does. */
function emptyNoData(variables: readonly VariableTable[]): boolean {
  if (variables.every(({ noDataValue }) => Object.is(noDataValue, variables[0].noDataValue))) return false
  for (const { table, noDataValue } of variables)
    for (const { data } of table.columns.slice(1, 3))
      for (let row = 0; row < data.length; row++) if (data[row] === noDataValue) data[row] = NaN
  return true
}

/** A station as one table, in the first variable's zone. The variables' own tables are used up. */
export function stationTable(
  variables: readonly VariableTable[],
  layout: 'wide' | 'long' = 'wide',
): ExportTable {
  const noDataValue = emptyNoData(variables) ? NaN : variables[0].noDataValue
  const columns = layout === 'long' ? longColumns(variables) : wideColumns(variables)
  const { length } = columns[0].data
  const [{ table: first }] = variables
  if (first.columns.slice(3).some(({ name }) => name === 'time_zone'))
    columns.push(constant('time_zone', first.timeZone, length))
  if (noDataValue !== -9999)
    columns.push({ name: 'no_data_value', kind: 'number', data: new Float64Array(length).fill(noDataValue) })
  return { length, timeZone: first.timeZone, columns }
}

function wideColumns(variables: readonly VariableTable[]): ExportColumn[] {
  const { times, picks } = sharedRows(variables.map(({ table }) => table))
  const columns = variables.flatMap(({ table }, k) => {
    const [, value, raw] = table.columns
    const beside = (column: ExportColumn): ExportColumn => {
      const name = `${value.name}_${column.name}`
      if (column.name === 'unit' && column.kind === 'text')
        return constant(name, column.texts[0], times.length)
      return gather(name, [column], [picks[k]])
    }
    return [
      ...[value, raw].map((column) => gather(column.name, [column], [picks[k]])),
      ...companionsIn(table).map(beside),
    ]
  })
  const names = columns.map(({ name }) => name)
  const twice = names.find((name, index) => names.indexOf(name) < index)
  if (twice !== undefined)
    throw new Error(
      `Two columns would be named ${quoted(twice)}: a variable, and what goes beside another. Pass layout: 'long', or leave that variable out.`,
    )
  return [{ name: 'datetime', kind: 'time', data: times }, ...columns]
}

/** In order of time, then of variable, so that a later month only adds lines at the end. */
function longColumns(variables: readonly VariableTable[]): ExportColumn[] {
  const tables = variables.map(({ table }) => table)
  const length = tables.reduce((sum, table) => sum + table.length, 0)
  checkSize(length)
  const shared = sharedRows(tables)
  const picks = tables.map(() => new Int32Array(length).fill(-1))
  const owners = new Uint32Array(length)
  for (let from = 0, row = 0; from < shared.times.length; from++)
    for (let k = 0; k < tables.length; k++)
      if (shared.picks[k][from] >= 0) {
        owners[row] = k
        picks[k][row++] = shared.picks[k][from]
      }
  const [time, value, raw] = ['datetime', 'value', 'value_raw'].map((name, place) =>
    gather(
      name,
      tables.map(({ columns }) => columns[place]),
      picks,
    ),
  )
  const names = new Set(tables.flatMap((table) => companionsIn(table).map(({ name }) => name)))
  const companions = [...names].map((name) => {
    return gather(
      name,
      tables.map((table) => companionsIn(table).find((column) => column.name === name)),
      picks,
    )
  })
  const variable: ExportColumn = {
    name: 'variable',
    kind: 'text',
    data: owners,
    texts: variables.map(({ name }) => name),
  }
  return [time, variable, value, raw, ...companions]
}
