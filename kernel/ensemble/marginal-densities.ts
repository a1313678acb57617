import * as v from 'valibot'
import { warnInCell } from '../engine/host'
import { groupBy } from '../figures/statistics'
import { checkOptions } from '../engine/check-options'
import { Table } from '../files/table'
import { DENSITY_OPTIONS, densityCurves, type DensityOptions, positive } from './density'
import { LongColumns, type LongTable } from './long-table'

/** Options of `marginalDensities`. */
export interface MarginalDensitiesOptions extends DensityOptions {
  /** The column of values. Default: 'value'. */
  value?: string
  /** The column that groups them, which is also where each curve stands. Numbers, or dates as milliseconds. Default: 'group'. */
  group?: string
  /** How far the sharpest curve reaches, in the units of `group`. Default: 1. */
  height?: number
}

const column = v.string("a column's name")
const OPTIONS = { value: column, group: column, height: positive, ...DENSITY_OPTIONS }

/**
 * Each group's Gaussian kernel density, ready to draw sideways. The rows have `group`, `value`, `density` (already a
 * position on the horizontal axis), `pdf` (the density itself) and `bandwidth`.
 * @example marginalDensities(runs, { value: 'bed', group: 'hour', height: 25, trim: 0.01 })
 */
export function marginalDensities(table: LongTable, options: MarginalDensitiesOptions = {}): Table {
  checkOptions('marginalDensities', options, OPTIONS)
  const { value = 'value', group = 'group', height = 1 } = options
  const columns = new LongColumns('marginalDensities', table)
  const values = columns.values(value)
  const { positions } = columns.positions(group)
  const groups = [...groupBy(values.keys(), (row) => positions[row])].map(
    ([position, rows]) => [position, rows.map((row) => values[row])] as const,
  )
  const { curves, warnings } = densityCurves(new Map(groups), height, options, (at) => `${group} ${at}`)
  for (const warning of warnings) warnInCell(warning)
  return new Table(
    curves.flatMap(({ group, bandwidth, value, pdf, position }) =>
      value.map((value, i) => ({ group, value, density: position[i], pdf: pdf[i], bandwidth })),
    ),
    { columns: ['group', 'value', 'density', 'pdf', 'bandwidth'], warnings },
  )
}
