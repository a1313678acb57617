import * as v from 'valibot'
import { checkOptions } from '../../engine/check-options'
import type { Table } from '../../files/table'
import { NO3_PER_N, PO4_PER_P } from '../samples/parameters'
import { Samples, type WaterTable } from '../samples/samples'
import { NSF_CLASSES } from './classes'
import { NSF_CURVES as CURVES } from './nsf-curves'
import {
  INDEX_OPTIONS,
  type IndexOptions,
  OXYGEN,
  type Derivation,
  TOTAL_SOLIDS,
  type Variable,
  weightedIndex,
} from './weighted-index'

const ionOrElement = (ion: string, element: string, factor: number): Derivation[] => [
  { columns: [ion] },
  { columns: [element], value: ([mass]) => factor * mass },
]

export const NSF_VARIABLES: Variable[] = [
  { key: 'od', weight: 0.17, score: CURVES.od, derivations: OXYGEN },
  { key: 'coliformes', weight: 0.16, score: CURVES.coliformes },
  { key: 'ph', weight: 0.11, score: CURVES.ph },
  { key: 'dbo', weight: 0.11, score: CURVES.dbo },
  { key: 'temp_change', weight: 0.1, score: CURVES.temp_change },
  { key: 'po4', weight: 0.1, score: CURVES.po4, derivations: ionOrElement('po4', 'p_total', PO4_PER_P) },
  { key: 'no3', weight: 0.1, score: CURVES.no3, derivations: ionOrElement('no3', 'n_nitrato', NO3_PER_N) },
  { key: 'turbidez', weight: 0.08, score: CURVES.turbidez },
  { key: 'solidos_totais', weight: 0.07, score: CURVES.solidos_totais, derivations: TOTAL_SOLIDS },
]

/**
 * Adds the NSF water-quality index, `NSFWQI`, with the same companions as `iqa`. Its curves are approximate.
 * The `method` is the weighted 'sum' (default), or McClelland's 'product'.
 */
export function nsfwqi(
  table: WaterTable,
  options: IndexOptions & { method?: 'sum' | 'product' } = {},
): Table {
  checkOptions('nsfwqi', options, {
    ...INDEX_OPTIONS,
    method: v.picklist(['sum', 'product'], "'sum' or 'product'"),
  })
  const samples = new Samples('nsfwqi', table)
  const { method = 'sum' } = options
  const index = {
    column: 'NSFWQI',
    method: `NSF ${method}, approximate curves`,
    variables: NSF_VARIABLES,
    classes: NSF_CLASSES,
    product: method === 'product',
  }
  return samples.with(weightedIndex(samples, index, options))
}
