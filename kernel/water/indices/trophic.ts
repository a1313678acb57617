import * as v from 'valibot'
import { isList, quoted } from '../../engine/wording'
import { mean } from '../../figures/statistics'
import { checkOptions } from '../../engine/check-options'
import { type Cell, Table } from '../../files/table'
import { snakeCase } from '../samples/headers'
import { byColumn, type Columns } from '../samples/column-table'
import { readingText, Samples, type WaterTable } from '../samples/samples'
import { CARLSON_CLASSES, type Classes, classOf, LAMPARELLI_CLASSES } from './classes'
import { warnOfEstimates } from './weighted-index'

/** One measurement, or one for each sample. */
export type Measurements = number | ArrayLike<number | null>

/** Lamparelli has one pair of equations for rivers and another for reservoirs. */
export type Waterbody = 'rio' | 'reservatorio'

/** A component's column, the parameter that it comes from, and its formula in that parameter's natural logarithm. */
type Component = [column: string, key: string, formula: (ln: number, row: number) => number]

/** Takes a table, or lists under the given names. A bare `tp` is in `tpUnit`, which the two indices disagree on. */
function samplesOf(caller: string, input: unknown, names: string[], tpUnit: string): Samples {
  const isTable =
    input instanceof Table ||
    Array.isArray(input) ||
    input instanceof Promise ||
    typeof input !== 'object' ||
    !input
  let table = input as WaterTable
  if (!isTable) {
    checkOptions(caller, input, Object.fromEntries(names.map((name) => [name, v.unknown()])))
    const given = Object.entries(input).filter(([, value]) => value !== undefined)
    const lengths = [...new Set(given.flatMap(([, value]) => (isList(value) ? value.length : [])))]
    if (lengths.length > 1)
      throw new Error(`${caller}: the lists must be equally long, not ${lengths.join(' and ')}.`)
    table = Array.from({ length: lengths[0] ?? 1 }, (_, row) =>
      Object.fromEntries(given.map(([name, value]) => [name, isList(value) ? value[row] : value])),
    )
  }
  const plain = new Samples(caller, table)
  const bare = plain.has('p_total') ? undefined : plain.find('tp')
  if (!bare) return plain
  const samples = new Samples(caller, plain.with(), { units: { [bare]: tpUnit } })
  const unlikely = samples.indices.some((row) => {
    const { value } = samples.reading(row, 'p_total')
    return value && (tpUnit === 'mg/L' ? value >= 5 : value < 0.001)
  })
  if (isTable || unlikely)
    samples.warn(`${caller} takes tp in ${tpUnit}. Check that yours is, or use a table with p_total in mg/L.`)
  return samples
}

function trophicIndex(
  samples: Samples,
  column: string,
  classes: Classes,
  averaged: Component[],
  beside: Component[] = [],
): Columns {
  const present = (components: Component[]): Component[] => components.filter(([, key]) => samples.has(key))
  if (present([...averaged, ...beside]).length === 0)
    throw new Error(`${samples.caller} needs at least one of ${averaged.map(([, key]) => key).join(', ')}.`)
  if (present(averaged).length === 0)
    samples.warn(`Secchi depth is no part of ${column}, which needs phosphorus or chlorophyll.`)
  const rows = samples.indices.map((row) => {
    const scoreOf = ([, key, formula]: Component): number | null => {
      const { value, qualifier } = samples.reading(row, key)
      if (value === 0 && !qualifier)
        throw samples.fault(
          row,
          key,
          'the index takes a logarithm, so the value must be above 0. Write one below detection as <x.',
        )
      return value ? formula(Math.log(key === 'p_total' ? 1000 * value : value), row) : null
    }
    const scores = averaged.flatMap((component) => scoreOf(component) ?? [])
    const notes = averaged.flatMap(([, key]) => {
      const reading = samples.reading(row, key)
      return reading.qualifier
        ? `${key} ${readingText(reading)} ${reading.value ? `as ${reading.value}` : 'left out'}`
        : []
    })
    const index = scores.length > 0 ? mean(scores) : null
    return {
      ...Object.fromEntries(
        present([...averaged, ...beside]).map((component) => [component[0], scoreOf(component)]),
      ),
      [column]: index,
      [`${column}_classe`]: index === null ? null : classOf(classes, index).label,
      [`${column}_estimativa`]: index === null ? null : notes.length > 0,
      [`${column}_nota`]: notes.join('; ') || null,
    }
  })
  const { cells } = byColumn(new Table(rows))
  warnOfEstimates(samples, cells, column)
  return cells
}

const secchi = (ln: number): number => 60 - 14.41 * ln

/**
 * Carlson's trophic state index: `TSI_Secchi`, `TSI_Chla` and `TSI_TP` as supplied, and their mean, `IET`. Give a
 * table, or `secchi` in m, `clorofila` in µg/L and `tp` in **µg/L**.
 * @example ietCarlson({ secchi: 1.2, clorofila: 5, tp: 20 })
 */
export function ietCarlson(
  input: WaterTable | { secchi?: Measurements; clorofila?: Measurements; tp?: Measurements },
): Table {
  const samples = samplesOf('ietCarlson', input, ['secchi', 'clorofila', 'tp'], 'µg/L')
  return samples.with(
    trophicIndex(samples, 'IET', CARLSON_CLASSES, [
      ['TSI_Secchi', 'secchi', secchi],
      ['TSI_Chla', 'clorofila', (ln) => 9.81 * ln + 30.6],
      ['TSI_TP', 'p_total', (ln) => 14.42 * ln + 4.15],
    ]),
  )
}

function waterbodyOf(samples: Samples, row: number): Waterbody {
  const cell: Cell = samples.cell(row, 'ambiente')
  const name = snakeCase(String(cell ?? ''))
  if (/^(reservatorio|reservoir|lentico?)$/.test(name)) return 'reservatorio'
  if (/^(rio|river|lotico?)$/.test(name)) return 'rio'
  if (cell !== null)
    throw samples.fault(
      row,
      'ambiente',
      `${quoted(cell)} is neither 'rio' nor 'reservatorio'. Pass ambiente.`,
    )
  samples.warn("ietLamparelli used the equations for rivers. Pass ambiente: 'rio' or 'reservatorio'.")
  return 'rio'
}

/**
 * Lamparelli's trophic state index, as CETESB applies it: `IET_TP`, `IET_Chla` and their mean, `IET_Lamp`.
 * `IET_Secchi` is shown but is no part of it. Give a table, or `tp` in **mg/L**, `chla` in µg/L and `sd` in m.
 * @example ietLamparelli({ tp: 0.05, chla: 12, ambiente: 'reservatorio' })
 */
export function ietLamparelli(
  input: WaterTable | { tp?: Measurements; chla?: Measurements; sd?: Measurements; ambiente?: Waterbody },
  options: { ambiente?: Waterbody } = {},
): Table {
  checkOptions('ietLamparelli', options, {
    ambiente: v.picklist(['rio', 'reservatorio'], "'rio' or 'reservatorio'"),
  })
  const samples = samplesOf('ietLamparelli', input, ['tp', 'chla', 'sd', 'ambiente'], 'mg/L')
  const bodies = samples.indices.map((row) => options.ambiente ?? waterbodyOf(samples, row))
  const formula =
    (river: [number, number], reservoir: [number, number]): Component[2] =>
    (ln, row) => {
      const [[a, b], shift] = bodies[row] === 'rio' ? [river, 20] : [reservoir, 0]
      return 10 * (6 - (a - b * ln) / Math.LN2) - shift
    }
  const components: Component[] = [
    ['IET_TP', 'p_total', formula([0.42, 0.36], [1.77, 0.42])],
    ['IET_Chla', 'clorofila', formula([-0.7, 0.6], [0.92, 0.34])],
  ]
  const columns = trophicIndex(samples, 'IET_Lamp', LAMPARELLI_CLASSES, components, [
    ['IET_Secchi', 'secchi', secchi],
  ])
  // A setting in CONAMA's words says more than ours, and its limits need it.
  const settings = bodies.map((body, row) => {
    const own = samples.text(row, 'ambiente')
    return /^(l[eê]ntic|l[oó]tic|interm)/i.test(own) ? own : body
  })
  const methods = bodies.map((body) => `Lamparelli, ${body}`)
  return samples.with(columns.set('ambiente', settings).set('IET_Lamp_metodo', methods))
}
