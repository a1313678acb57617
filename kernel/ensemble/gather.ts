/** Turns each form of input into an ensemble. */
import { ObservationRecord } from '../engine/record'
import { formatTime, type TimeInput, toEpoch } from '../engine/time'
import { counted, isList, messageOf, quoted } from '../engine/wording'
import { titleOf } from '../figures/record-picture'
import { groupBy } from '../figures/statistics'
import { Table } from '../files/table'
import { aligned, type Ensemble, type Run } from './ensemble'
import { LongColumns, type LongTable } from './long-table'

/** A list of values for each run, or a record for each. */
export type Runs = readonly ArrayLike<number | null>[] | readonly ObservationRecord[]

/** Where the runs' values and positions are to be found. */
export interface EnsembleSource {
  /** For arrays: the time or distance of each step, ascending. Dates make a time axis. Default: 0, 1, 2… */
  times?: ArrayLike<TimeInput>
  /** For a long table: the column that tells the runs apart. Default: 'run'. */
  run?: string
  /** For a long table: the column of times or distances. Default: 'time'. */
  time?: string
  /** For a long table: the column of values. Default: 'value'. */
  value?: string
  /** The zone in which times are shown, and read from text. Default: the table's or the records', or UTC. */
  timeZone?: string
}

const fault = (problem: string): Error => new Error(`plotEnsemble: ${problem}`)

/** A position given by the user, on an axis of times if there is a zone, and otherwise of numbers. */
export function positionOf(name: string, given: unknown, timeZone: string | undefined): number {
  if (timeZone === undefined) {
    if (Number.isFinite(given)) return given as number
    throw fault(`${name} must be a number, not ${quoted(given)}.`)
  }
  try {
    return toEpoch(given, timeZone)
  } catch (error) {
    throw fault(`${name} ${messageOf(error)}`)
  }
}

function fromArrays(given: readonly unknown[], { times, timeZone: zone = 'UTC' }: EnsembleSource): Ensemble {
  const steps = (times ?? (given[0] as ArrayLike<unknown>)).length
  const runs = given.map((run, r): ArrayLike<number> => {
    if (!isList(run)) throw fault(`runs[${r}] must be a list of numbers, not ${quoted(run)}.`)
    if (run.length !== steps)
      throw fault(
        `runs[${r}] has ${counted(run.length, 'value')}, but ${times ? 'times' : 'runs[0]'} has ${steps}. Pad it with NaN.`,
      )
    if (run instanceof Float64Array || run instanceof Float32Array) return run
    const values = new Float64Array(steps)
    for (let i = 0; i < steps; i++) {
      const value = run[i] ?? NaN
      if (typeof value !== 'number') throw fault(`runs[${r}][${i}] is ${quoted(value)}, not a number.`)
      values[i] = value
    }
    return values
  })
  const timeZone = times && typeof times[0] !== 'number' ? zone : undefined
  const x = Float64Array.from({ length: steps }, (_, i) =>
    times ? positionOf(`times[${i}]`, times[i], timeZone) : i,
  )
  const back = x.findIndex((position, i) => position <= x[i - 1])
  if (back >= 0) throw fault(`times must ascend, but times[${back}] is not after times[${back - 1}].`)
  return { x, runs, timeZone, xLabel: times ? undefined : 'Step', warnings: [] }
}

function fromRecords(records: readonly ObservationRecord[], options: EnsembleSource): Ensemble {
  const [first] = records
  const runs = records.map((record, r): Run => {
    if (!(record instanceof ObservationRecord))
      throw fault(`runs[${r}] must be a record, like runs[0], not ${quoted(record)}.`)
    const x = record.dataX.slice()
    const twice = x.find((time, i) => time === x[i - 1])
    if (twice !== undefined)
      throw fault(
        `runs[${r}] has two points at ${formatTime(twice, record.timeZone)}. Delete one: see select.repeatedTimes.`,
      )
    return { x, y: record.dataY.slice().map((value) => (value === record.noDataValue ? NaN : value)) }
  })
  const units = [...new Set(records.flatMap(({ unit }) => unit ?? []))]
  if (units.length > 1)
    throw fault(`the records have different units: ${units.map(quoted).join(', ')}. Convert them to one.`)
  const yLabel = first.name && records.every(({ name }) => name === first.name) ? titleOf(first) : units[0]
  return { ...aligned(runs), timeZone: options.timeZone ?? first.timeZone, yLabel }
}

/** An ensemble for each value of the column `by`, or with no such column a single one, named ''. */
export function fromTable(table: LongTable, options: EnsembleSource, by?: string): [string, Ensemble][] {
  const { run = 'run', time = 'time', value = 'value' } = options
  if (options.times) throw fault('times is for arrays. For a table, name its column with time.')
  const columns = new LongColumns('plotEnsemble', table)
  const [names, values, { positions, dated }] = [
    columns.labels(run),
    columns.values(value),
    columns.positions(time),
  ]
  const sites = by === undefined ? [] : columns.labels(by)
  const runOf = (rows: number[]): Run => {
    rows.sort((a, b) => positions[a] - positions[b])
    const twice = rows.find((row, i) => positions[row] === positions[rows[i - 1]])
    if (twice !== undefined)
      throw columns.fault(
        twice,
        time,
        `run ${quoted(names[twice])} already has a value there. If the table holds several sites, pass their column as by.`,
      )
    return { x: rows.map((row) => positions[row]), y: rows.map((row) => values[row]) }
  }
  const { units, timeZone } = columns.table
  const label = (name: string): string =>
    Object.hasOwn(units, name) && !name.includes(units[name]) ? `${name} (${units[name]})` : name
  return [...groupBy(values.keys(), (row) => sites[row] ?? '')].map(([site, rows]) => [
    site,
    {
      ...aligned([...groupBy(rows, (row) => names[row]).values()].map(runOf)),
      timeZone: dated ? (options.timeZone ?? timeZone) : undefined,
      xLabel: dated ? undefined : label(time),
      yLabel: label(value),
    },
  ])
}

export function gather(input: unknown, options: EnsembleSource): Ensemble {
  if (input instanceof Table) return fromTable(input, options)[0][1]
  if (
    !Array.isArray(input) ||
    typeof input[0] !== 'object' ||
    input[0] === null ||
    input[0] instanceof Promise
  )
    throw fault(
      `the runs must be a list of arrays, a list of records or a long table, not ${quoted(input)}${Array.isArray(input) && input.length ? ` that starts with ${input[0] instanceof Promise ? 'a promise' : quoted(input[0])}` : ''}.`,
    )
  if (isList(input[0])) return fromArrays(input, options)
  return input[0] instanceof ObservationRecord ? fromRecords(input, options) : fromTable(input, options)[0][1]
}
