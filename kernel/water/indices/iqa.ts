import * as v from 'valibot'
import { checkOptions } from '../../engine/check-options'
import type { Table } from '../../files/table'
import { Samples, type WaterTable } from '../samples/samples'
import { CETESB_CURVES as CURVES } from './cetesb-curves'
import { IQA_CLASSES } from './classes'
import {
  INDEX_OPTIONS,
  type IndexOptions,
  OXYGEN,
  TOTAL_SOLIDS,
  type WeightedIndex,
  weightedIndex,
} from './weighted-index'

const CETESB: WeightedIndex = {
  column: 'IQA',
  method: 'CETESB',
  classes: IQA_CLASSES,
  product: true,
  variables: [
    { key: 'od', weight: 0.17, score: CURVES.od, derivations: OXYGEN },
    {
      key: 'coliformes',
      weight: 0.15,
      score: CURVES.coliformes,
      derivations: [{ columns: ['coliformes'] }, { columns: ['e_coli'], value: ([count]) => 1.25 * count }],
    },
    { key: 'ph', weight: 0.12, score: CURVES.ph },
    { key: 'dbo', weight: 0.1, score: CURVES.dbo },
    {
      key: 'nt_total',
      weight: 0.1,
      score: CURVES.nt_total,
      derivations: [{ columns: ['nt_total'] }, { columns: ['ntk', 'n_nitrato', 'n_nitrito'] }],
    },
    { key: 'p_total', weight: 0.1, score: CURVES.p_total },
    // CETESB scores the departure from natural temperature, and takes it to be none.
    { key: 'temperatura', weight: 0.1, score: () => 94, derivations: [{ columns: [] }] },
    { key: 'turbidez', weight: 0.08, score: CURVES.turbidez },
    { key: 'solidos_totais', weight: 0.08, score: CURVES.solidos_totais, derivations: TOTAL_SOLIDS },
  ],
}

/**
 * Adds CETESB's water-quality index, from 0 to 100: `IQA`, `IQA_classe`, `IQA_metodo`, and `IQA_estimativa` with
 * `IQA_nota`, which say where it is not the official figure and why.
 * @example iqa(samples, { altitude: 760 })
 */
export function iqa(table: WaterTable, options: IndexOptions & { method?: 'CETESB' } = {}): Table {
  checkOptions('iqa', options, {
    ...INDEX_OPTIONS,
    method: v.literal('CETESB', "'CETESB', which also takes the place of tikatuwq's approximation"),
  })
  const samples = new Samples('iqa', table)
  return samples.with(weightedIndex(samples, CETESB, options))
}

/** A sample's IQA, and whether it is an estimate. */
export interface Rating {
  row: number
  value: number
  estimate: boolean
}

/** The table's own IQA where it has that column, and otherwise that of each sample with all nine variables. */
export function ratingsOf(samples: Samples, altitude?: number): Rating[] {
  const own = samples.find('IQA')
  const cells = own ? samples.table.cells : weightedIndex(samples, CETESB, { altitude, blank: true })
  return samples.indices.flatMap((row) => {
    const value = own ? samples.reading(row, own).value : (cells.get('IQA')![row] as number | null)
    if (value !== null && !(value >= 0 && value <= 100 + 1e-9))
      throw samples.fault(row, own!, `an IQA is from 0 to 100, not ${value}.`)
    return value === null ? [] : { row, value, estimate: cells.get('IQA_estimativa')?.[row] === true }
  })
}
