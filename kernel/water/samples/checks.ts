import * as v from 'valibot'
import { checkOptions } from '../../engine/check-options'
import type { Table } from '../../files/table'
import { UNITS_OPTION } from './read-wq'
import { Samples, type WaterTable } from './samples'

const REQUIRED = ['ph', 'turbidez', 'od', 'dbo', 'nt_total', 'p_total', 'tds', 'temperatura', 'coliformes']

export const NAMES_OPTION = v.array(v.string("columns' names"), "a list of columns' names")

/** The table, or an error that names every required column that it lacks, or its first impossible value. */
export function validateWq(table: WaterTable, options: { required?: readonly string[] } = {}): Table {
  checkOptions('validateWq', options, { required: NAMES_OPTION })
  const samples = new Samples('validateWq', table)
  samples.require(...(options.required ?? REQUIRED))
  return samples.with()
}

/**
 * Converts columns to the library's units. `units` says what each is in now, where the table does not.
 * @example cleanUnits(samples, { p_total: 'µg/L', temperatura: '°F', n_nitrato: 'mg/L NO3' })
 */
export function cleanUnits(table: WaterTable, units: Readonly<Record<string, string>> = {}): Table {
  checkOptions('cleanUnits', { units }, { units: UNITS_OPTION })
  return new Samples('cleanUnits', table, { units }).with()
}
