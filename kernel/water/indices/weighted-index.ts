/** What the IQA and the NSF WQI share: finding each variable in a sample, scoring it, and weighing the scores. */
import * as v from 'valibot'
import { quoted } from '../../engine/wording'
import type { Cell } from '../../files/table'
import { type Columns, emptyColumn } from '../samples/column-table'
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
export function warnOfEstimates(samples: Samples, columns: Columns, column: string): void {
  const estimates = columns.get(`${column}_estimativa`) ?? []
  const count = estimates.filter(Boolean).length
  if (count > 0)
    samples.warn(
      `${column} is an estimate in ${count} of ${estimates.length} rows (the first: ${columns.get(`${column}_nota`)![estimates.indexOf(true)]}). See ${column}_nota.`,
    )
}

/** The first way to a variable for which the row has every value, with those values. What is doubtful goes in `notes`. */
function derived(
  samples: Samples,
  row: number,
  derivations: Derivation[],
  notes: string[],
): { derivation: Derivation; values: number[] } | undefined {
  for (const derivation of derivations) {
    const { columns, caveat } = derivation
    const values: number[] = []
    const noted = notes.length
    for (const key of columns) {
      const reading = samples.reading(row, key)
      if (reading.value === null) break
      values.push(reading.value)
      if (reading.qualifier) notes.push(`${key} ${readingText(reading)} as ${reading.value}`)
    }
    if (values.length === columns.length) {
      if (caveat) notes.push(caveat)
      return { derivation, values }
    }
    notes.length = noted
  }
  return undefined
}

/** The index's columns. With `blank`, a row that lacks a variable has no index, as is the official rule. */
export function weightedIndex(
  samples: Samples,
  index: WeightedIndex,
  options: IndexOptions & { blank?: boolean },
): Columns {
  const { column, product } = index
  const { length } = samples.table
  const variables = weighed(samples, index.variables, options.pesos)
  const ways = variables.map(derivationsOf)
  const scores = variables.map(() => emptyColumn(length) as (number | null)[])
  const [results, classes, estimates, remarks] = Array.from({ length: 4 }, () => emptyColumn(length))
  let isAtSeaLevel = false
  for (let row = 0; row < length; row++) {
    const notes: string[] = []
    const altitude = (): number => {
      const metres = samples.reading(row, 'altitude_m').value ?? options.altitude
      if (metres === undefined && !isAtSeaLevel)
        samples.warn(
          'Oxygen saturation was computed for sea level. Pass altitude, or add a column altitude_m.',
        )
      isAtSeaLevel ||= metres === undefined
      return metres ?? 0
    }
    let [total, isMeasured, isWhole] = [0, false, true]
    variables.forEach((variable, k) => {
      const found = derived(samples, row, ways[k], notes)
      if (!found && !options.naRm && !options.blank) throw missingValue(samples, row, variable)
      isWhole &&= found !== undefined
      if (!found) return void notes.push(`no ${variable.key}`)
      const { derivation, values } = found
      scores[k][row] = variable.score(
        derivation.value?.(values, altitude) ?? values.reduce((a, b) => a + b, 0),
      )
      total += variable.weight
      isMeasured ||= values.length > 0
    })
    if (options.pesos) notes.push('own weights')
    remarks[row] = notes.join('; ') || null
    if (!isMeasured || (options.blank && !isWhole)) continue
    let value = product ? 1 : 0
    variables.forEach(({ weight }, k) => {
      const q = scores[k][row]
      if (q !== null) value = product ? value * q ** (weight / total) : value + q * weight
    })
    if (!product) value /= total
    results[row] = value
    classes[row] = classOf(index.classes, value).label
    estimates[row] = notes.length > 0
  }
  const columns: Columns = new Map([
    [column, results],
    [`${column}_classe`, classes],
    [`${column}_estimativa`, estimates],
    [`${column}_nota`, remarks],
    [`${column}_metodo`, emptyColumn(length).fill(index.method)],
    ...(options.scores ? variables.map(({ key }, k): [string, Cell[]] => [`q_${key}`, scores[k]]) : []),
  ])
  warnOfEstimates(samples, columns, column)
  return columns
}
