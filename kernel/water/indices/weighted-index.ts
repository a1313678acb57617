/** What the IQA and the NSF WQI share: finding each variable in a sample, scoring it, and weighing the scores. */
import * as v from 'valibot'
import { quoted } from '../../engine/wording'
import type { TableRow } from '../../files/table'
import { keyOf } from '../samples/headers'
import { readingText, type Samples } from '../samples/samples'
import { oxygenAtSaturation } from './cetesb-curves'
import { type Classes, classOf } from './classes'

/** Options that `iqa` and `nsfwqi` share. */
export interface IndexOptions {
  /** Your own weights, by variable. They need not sum to 1, and a variable that is left out has none. */
  pesos?: Readonly<Record<string, number>>
  /** Where a value is missing, share its weight among the rest and mark the result as an estimate. Default: an error. */
  naRm?: boolean
  /** In metres, for oxygen saturation, where the table has no `altitude_m`. Default: sea level, with a warning. */
  altitude?: number
  /** Also add each variable's score, as `q_ph` and so on. */
  scores?: boolean
}

export const INDEX_OPTIONS = {
  pesos: v.record(
    v.string(),
    v.message(v.pipe(v.number(), v.minValue(0), v.finite()), 'numbers, none negative'),
    'an object such as { od: 2, ph: 1 }',
  ),
  naRm: v.boolean('true or false'),
  altitude: v.message(v.pipe(v.number(), v.minValue(-500), v.maxValue(7000)), 'metres, from -500 to 7000'),
  scores: v.boolean('true or false'),
}

/** One way to get a variable from a sample. `caveat` makes the result an estimate. */
export interface Derivation {
  columns: string[]
  value?: (values: number[], altitude: () => number) => number
  caveat?: string
}

export interface Variable {
  key: string
  weight: number
  score(value: number): number
  /** In order of preference. Default: the column `key`. A derivation with no columns is a constant. */
  derivations?: Derivation[]
}

export interface WeightedIndex {
  column: string
  method: string
  variables: Variable[]
  classes: Classes
  product: boolean
}

export const OXYGEN: Derivation[] = [
  { columns: ['od_sat'] },
  {
    columns: ['od', 'temperatura'],
    value: ([oxygen, temperature], altitude) => (100 * oxygen) / oxygenAtSaturation(temperature, altitude()),
  },
]

export const TOTAL_SOLIDS: Derivation[] = [
  { columns: ['solidos_totais'] },
  { columns: ['tds', 'solidos_suspensos'] },
  { columns: ['tds'], caveat: 'tds for solidos_totais' },
]

const WEIGHT_NAMES: Record<string, string[]> = {
  od: ['od_sat'],
  solidos_totais: ['tds', 'solidos_suspensos'],
  temperatura: ['temp_change'],
  temp_change: ['temperatura'],
  po4: ['p_total'],
  no3: ['n_nitrato'],
}

function weighed({ caller }: Samples, variables: Variable[], pesos: IndexOptions['pesos']): Variable[] {
  if (!pesos) return variables
  const chosen = new Map<string, Variable>()
  for (const [name, weight] of Object.entries(pesos)) {
    const variable = variables.find(({ key }) => [key, ...(WEIGHT_NAMES[key] ?? [])].includes(keyOf(name)))
    if (!variable)
      throw new Error(
        `${caller}: pesos has ${quoted(name)}, but the variables are ${variables.map(({ key }) => key).join(', ')}.`,
      )
    if (chosen.has(variable.key)) throw new Error(`${caller}: pesos has two weights for ${variable.key}.`)
    chosen.set(variable.key, { ...variable, weight })
  }
  const used = [...chosen.values()].filter(({ weight }) => weight > 0)
  if (used.length === 0) throw new Error(`${caller}: pesos needs a weight above 0.`)
  return used
}

const derivationsOf = ({ key, derivations }: Variable): Derivation[] => derivations ?? [{ columns: [key] }]

function missingValue(samples: Samples, row: number, variable: Variable): Error {
  const derivations = derivationsOf(variable)
  const empty = (key: string): boolean => samples.reading(row, key).value === null
  const nearest = derivations.find(({ columns }) => columns.every((key) => samples.has(key)))
  const advice = 'Pass naRm: true for an estimate from the other variables.'
  if (!nearest)
    return new Error(
      `${samples.caller} needs the column ${derivations.map(({ columns }) => columns.join(' with ')).join(', or ')}. ${advice}`,
    )
  const column = nearest.columns.find(empty)!
  const censored = readingText(samples.reading(row, column))
  return samples.fault(
    row,
    column,
    `${censored ? `${censored} gives no number to score` : 'the value is missing'}. ${advice}`,
  )
}

/** Says how many results are estimates, since a column is easily overlooked. */
export function warnOfEstimates(samples: Samples, rows: TableRow[], column: string): void {
  const estimates = rows.filter((row) => row[`${column}_estimativa`])
  if (estimates.length > 0)
    samples.warn(
      `${column} is an estimate in ${estimates.length} of ${rows.length} rows (the first: ${estimates[0][`${column}_nota`]}). See ${column}_nota.`,
    )
}

/** The index's columns for each row. With `blank`, a row that lacks a variable has no index, as is the official rule. */
export function weightedIndex(
  samples: Samples,
  index: WeightedIndex,
  options: IndexOptions & { blank?: boolean },
): TableRow[] {
  const { column, product } = index
  const variables = weighed(samples, index.variables, options.pesos)
  const rows = samples.indices.map((row): TableRow => {
    const notes: string[] = []
    const altitude = (): number => {
      const metres = samples.reading(row, 'altitude_m').value ?? options.altitude
      if (metres === undefined)
        samples.warn(
          'Oxygen saturation was computed for sea level. Pass altitude, or add a column altitude_m.',
        )
      return metres ?? 0
    }
    const scored = variables.flatMap((variable) => {
      const derivation = derivationsOf(variable).find(({ columns }) =>
        columns.every((key) => samples.reading(row, key).value !== null),
      )
      if (!derivation && !options.naRm && !options.blank) throw missingValue(samples, row, variable)
      if (!derivation) return (notes.push(`no ${variable.key}`), [])
      const readings = derivation.columns.map((key) => samples.reading(row, key))
      for (const [k, reading] of readings.entries())
        if (reading.qualifier)
          notes.push(`${derivation.columns[k]} ${readingText(reading)} as ${reading.value}`)
      if (derivation.caveat) notes.push(derivation.caveat)
      const values = readings.map(({ value }) => value!)
      const q = variable.score(derivation.value?.(values, altitude) ?? values.reduce((a, b) => a + b, 0))
      return { ...variable, q, measured: values.length > 0 }
    })
    const total = scored.reduce((sum, { weight }) => sum + weight, 0)
    const usable =
      scored.some(({ measured }) => measured) && !(options.blank && scored.length < variables.length)
    const value = !usable
      ? null
      : product
        ? scored.reduce((all, { q, weight }) => all * q ** (weight / total), 1)
        : scored.reduce((sum, { q, weight }) => sum + q * weight, 0) / total
    const scores = options.scores
      ? variables.map(({ key }) => [`q_${key}`, scored.find((one) => one.key === key)?.q ?? null])
      : []
    return {
      [column]: value,
      [`${column}_classe`]: value === null ? null : classOf(index.classes, value).label,
      [`${column}_estimativa`]: value === null ? null : notes.length > 0 || !!options.pesos,
      [`${column}_nota`]: [...notes, ...(options.pesos ? ['own weights'] : [])].join('; ') || null,
      [`${column}_metodo`]: index.method,
      ...Object.fromEntries(scores),
    }
  })
  warnOfEstimates(samples, rows, column)
  return rows
}
