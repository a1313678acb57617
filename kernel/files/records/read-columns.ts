import type { ByteSource } from '../bytes/byte-source'
import { openSheet } from '../bytes/open-sheet'
import type { Layout } from '../layout/layout'
import { showingLines } from '../layout/given-layout'
import { OptionNeeded } from '../option-needed'
import { tableWith, type FoundTable } from '../layout/table-with'
import type { ReadColumnsOptions } from '../options'
import { chooseColumns } from './choose-columns'
import type { LayoutMemory, ReadPlan } from './layout-memory'
import { type LongVariable, longVariables } from './long-table'
import type { RawSeries } from './raw-series'
import { readPass } from './read-pass'

export { LayoutMemory } from './layout-memory'

/** What was read from one file. */
export interface FileSeries {
  /** In the order asked for, or else the file's. */
  series: RawSeries[]
  /** The names in `columns` that the file lacks. */
  absent: string[]
  /** Every series' warnings, each once. */
  warnings: string[]
}

export function planOf(table: FoundTable, options: ReadColumnsOptions): ReadPlan {
  const { sheet, layout } = table
  try {
    if (layout.sample.length === 0 && !layout.family?.isExport)
      throw new Error(`${sheet.file} has a header but no rows of data.`)
    return { ...table, ...chooseColumns(sheet, layout, options) }
  } catch (error) {
    // A choice among named columns shows that the table was found.
    const isChoice =
      error instanceof OptionNeeded && /several|either of two|holds the times/.test(error.message)
    throw (isChoice && layout.header.length > 0) || error instanceof RangeError
      ? error
      : showingLines(error, sheet, layout)
  }
}

export async function readPlanned(plan: ReadPlan, options: ReadColumnsOptions): Promise<FileSeries> {
  const series: RawSeries[] = []
  for (const group of plan.groups) series.push(...(await readPass(plan, group, options)))
  const { columns } = options
  if (typeof columns === 'object')
    series.sort((a, b) => columns.indexOf(a.wanted!) - columns.indexOf(b.wanted!))
  return { series, absent: plan.absent, warnings: plan.findings.warningsOf(series.map(({ name }) => name)) }
}

async function readLong(
  table: FoundTable,
  variables: LongVariable[],
  { columns, where = {} }: ReadColumnsOptions,
): Promise<FileSeries> {
  const series: RawSeries[] = []
  for (const { name, wanted, options } of variables) {
    const plan = planOf({ ...table, findings: table.findings.unreported() }, options)
    const [read] = (await readPlanned(plan, options)).series
    const warnings = [...new Set([...table.findings.warnings(), ...read.warnings])]
    series.push({
      ...read,
      name,
      wanted,
      warnings,
      aliases: [],
      label: [name, ...Object.values(where)].join(' '),
    })
  }
  const absent =
    typeof columns === 'object' ? columns.filter((name) => !series.some(({ wanted }) => wanted === name)) : []
  return { series, absent, warnings: [...new Set(series.flatMap(({ warnings }) => warnings))] }
}

/**
 * Reads a file's chosen columns as raw series, in one pass for all that share their times. Give the files of one
 * read the same `memory`. An error that an option would settle is an `OptionNeeded`. `check` may refuse a layout.
 */
export async function readColumns(
  source: ByteSource,
  options: ReadColumnsOptions,
  memory?: LayoutMemory,
  check?: (layout: Layout) => void,
): Promise<FileSeries> {
  let plan = await memory?.recall(source, options)
  if (!plan) {
    const column = options.column ?? (typeof options.columns === 'object' ? options.columns[0] : undefined)
    const sheet = await openSheet(source, { ...options, column })
    const table = await tableWith(sheet, options)
    check?.(table.layout)
    const variables = await longVariables(table, options)
    if (variables) return readLong(table, variables, options)
    plan = planOf(table, options)
    await memory?.remember(source, options, plan)
  }
  return readPlanned(plan, options)
}
