import { mean } from '../figures/statistics'
import { checkOptions } from '../engine/check-options'
import type { Table } from '../files/table'
import { NAMES_OPTION } from './samples/checks'
import { Samples, type WaterTable } from './samples/samples'

export type Trend = {
  ponto: string
  parametro: string
  n: number
  censurados: number
  inclinacao_por_dia: number
  p_valor: number
  significativa: boolean
}

const COLUMNS = ['ponto', 'parametro', 'n', 'censurados', 'inclinacao_por_dia', 'p_valor', 'significativa']
const USUAL = ['turbidez', 'od', 'ph']
const FEWEST_SAMPLES = 4

/** The two-sided tail of Student's t, by the finite series that whole degrees of freedom allow. */
export function studentTail(t: number, freedom: number): number {
  const angle = Math.atan(Math.abs(t) / Math.sqrt(freedom))
  const odd = freedom % 2
  let [sum, term] = [0, odd ? Math.cos(angle) : 1]
  for (let k = odd; k <= freedom - 2; k += 2) {
    sum += term
    term *= (Math.cos(angle) ** 2 * (k + 1)) / (k + 2)
  }
  return Math.max(0, 1 - (odd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum))
}

function fit(days: number[], values: number[]): { slope: number; p: number } {
  const centred = (list: number[], centre = mean(list)): number[] => list.map((value) => value - centre)
  const [x, y] = [centred(days), centred(values)]
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0)
  const slope = dot(x, y) / dot(x, x)
  const residuals = y.map((value, i) => value - slope * x[i])
  const error = Math.sqrt(dot(residuals, residuals) / (x.length - 2) / dot(x, x))
  return { slope, p: slope === 0 ? 1 : studentTail(slope / error, x.length - 2) }
}

/** Named parameters must be in the table; of the usual ones, those that are. */
export function trendsOf(samples: Samples, names?: readonly string[]): Trend[] {
  const keys = names ? samples.require(...names) : USUAL.filter((key) => samples.has(key))
  return [...samples.sites()].flatMap(([ponto, ofSite]) =>
    keys.flatMap((parametro) => {
      const rows = ofSite.filter(
        (row) => !Number.isNaN(samples.time(row)) && samples.reading(row, parametro).value !== null,
      )
      const days = rows.map((row) => samples.time(row) / 86_400_000)
      if (rows.length < FEWEST_SAMPLES || new Set(days).size < 2) return []
      const readings = rows.map((row) => samples.reading(row, parametro))
      const { slope, p } = fit(
        days,
        readings.map(({ value }) => value!),
      )
      const censurados = readings.filter(({ qualifier }) => qualifier).length
      if (censurados > 0)
        samples.warn(
          `Trends in ${parametro} rest on stand-ins for censored values, so a change of detection limit can look like one.`,
        )
      return {
        ponto,
        parametro,
        n: rows.length,
        censurados,
        inclinacao_por_dia: slope,
        p_valor: p,
        significativa: p < 0.05,
      }
    }),
  )
}

/**
 * The least-squares slope per day, and its p-value, for each site and parameter with at least four dated samples.
 * `parametros` defaults to turbidity, oxygen and pH.
 */
export function trendWq(table: WaterTable, options: { parametros?: readonly string[] } = {}): Table {
  checkOptions('trendWq', options, { parametros: NAMES_OPTION })
  const samples = new Samples('trendWq', table)
  samples.require('data')
  return samples.derived(trendsOf(samples, options.parametros), COLUMNS)
}
