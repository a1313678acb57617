import * as v from 'valibot'
import { quantile } from '../engine/quantile'
import { ascending, groupBy, mean, standardDeviation } from '../figures/statistics'
import { checkOptions } from '../engine/check-options'
import type { Table, TableRow } from '../files/table'
import { NAMES_OPTION } from './samples/checks'
import { isCoordinate } from './samples/parameters'
import { Samples, type WaterTable } from './samples/samples'

/** The columns of numbers, but for coordinates and the limits of censored values. */
export const numericKeys = ({ table }: Samples): string[] =>
  table.columns.filter(
    (key) =>
      !isCoordinate(key) &&
      !/_limit$/.test(key) &&
      table.cells.get(key)!.some((cell) => typeof cell === 'number') &&
      table.cells.get(key)!.every((cell) => cell === null || typeof cell === 'number'),
  )

/** The values of some rows, stand-ins included, and how many of the rows are censored. */
export function valuesOf(
  samples: Samples,
  rows: number[],
  key: string,
): { values: Float64Array; censored: number } {
  const values: number[] = []
  let censored = 0
  for (const row of rows) {
    const { value, qualifier } = samples.reading(row, key)
    if (value !== null) values.push(value)
    if (qualifier) censored++
  }
  return { values: ascending(values), censored }
}

/**
 * For each group, `n` and each numeric column's `_mean`, `_median` and `_sd`, skipping missing values. `by` defaults
 * to whichever of `ponto` and `mes` the table has. A column with censored values also gets their count, `_censored`.
 */
export function resumeWq(table: WaterTable, options: { by?: string | readonly string[] } = {}): Table {
  checkOptions('resumeWq', options, {
    by: v.union([v.string(), NAMES_OPTION], "a column's name, or a list of them"),
  })
  const samples = new Samples('resumeWq', table)
  const wanted = [options.by ?? ['ponto', 'mes']].flat()
  const by = wanted.flatMap((name) => samples.find(name) ?? [])
  if (wanted.length === 0) throw new Error('resumeWq: by must name a column.')
  if (by.length === 0) samples.require(...wanted)
  if (options.by && by.length < wanted.length)
    samples.warn(
      `resumeWq grouped by ${by.join(', ')} only: the table has no ${wanted.filter((name) => !samples.find(name)).join(', ')}.`,
    )
  const keys = numericKeys(samples).filter((key) => !by.includes(key))
  const groups = groupBy(samples.indices, (row) => JSON.stringify(by.map((key) => samples.cell(row, key))))
  const rows = [...groups.values()].map((rows) => {
    const cells: TableRow = {
      ...Object.fromEntries(by.map((key) => [key, samples.cell(rows[0], key)])),
      n: rows.length,
    }
    for (const key of keys) {
      const { values, censored } = valuesOf(samples, rows, key)
      const statistics = { mean: mean(values), median: quantile(values, 0.5), sd: standardDeviation(values) }
      for (const [name, value] of Object.entries(statistics))
        cells[`${key}_${name}`] = Number.isNaN(value) ? null : value
      if (samples.has(`${key}_qualifier`)) cells[`${key}_censored`] = censored
    }
    return cells
  })
  return samples.derived(rows)
}
