import { isUnit } from '../../files/layout/column-names'
import { fold } from '../../files/times/date-text'
import { type Parameter, PARAMETERS } from './parameters'
import { conversionOf } from './units'

/** 'Fósforo Total' gives 'fosforo_total'. */
export const snakeCase = (name: string): string =>
  fold(name)
    .replace(/[^\p{L}\d]+/gu, '_')
    .replace(/^_|_$/g, '')

/** Columns that say where and when, and their other names. */
const LABELS: Record<string, string> = {
  ponto:
    'site station estacao ponto_de_coleta ponto_de_amostragem ponto_amostral estacao_de_coleta estacao_de_amostragem sampling_site sampling_point',
  data: 'date datetime date_time timestamp data_hora data_coleta data_da_coleta data_de_coleta data_amostragem data_da_amostragem data_de_amostragem sample_date sampling_date collection_date',
  rio: 'river',
  mes: 'month',
  ambiente: '',
  parametro: 'parameter',
}

/** The indices that the library adds have these names in capitals, and keep them. */
export const RESULTS = /^(IQA|IET|NSFWQI)$/

const squeezed = (name: string): string => snakeCase(name).replaceAll('_', '')

const KEYS = new Map<string, string>([
  ...Object.entries(LABELS).flatMap(([key, aliases]) =>
    [key, ...aliases.split(' ')].map((name) => [squeezed(name), key] as const),
  ),
  ...[...PARAMETERS.values()].flatMap(({ key, pt, en, aliases }) =>
    [key, pt, en, ...aliases].map((name) => [squeezed(name), key] as const),
  ),
  ['value', 'valor'],
])
KEYS.delete('')

/** What a column's name says. */
export interface Header {
  key: string
  parameter?: Parameter
  unit?: string
  /** The name without its unit, in snake case. */
  stem: string
}

function known(stem: string, unit?: string): Header | undefined {
  // Bare TP is in µg/L to some and mg/L to others, so only its unit makes it known.
  let key = squeezed(stem) === 'tp' && unit ? 'p_total' : KEYS.get(squeezed(stem))
  if (key === 'od' && unit && conversionOf(PARAMETERS.get('od_sat')!, unit)) key = 'od_sat'
  return key === undefined ? undefined : { key, parameter: PARAMETERS.get(key), unit, stem: snakeCase(stem) }
}

/** Recognises 'pH', 'Fósforo Total (µg/L)', 'DO %' and 'od_mg_l'. `statedUnit` is from a row of units, or a table. */
export function identify(name: string, statedUnit?: string): Header | undefined {
  if (RESULTS.test(name)) return undefined
  const [, stem, bracketed] = /^(.+?)\s*[([](.+)[)\]]$/.exec(name.trim()) ?? []
  const beforeBrackets = stem === undefined ? undefined : known(stem, bracketed)
  if (beforeBrackets) {
    const { key, parameter } = beforeBrackets
    if (parameter && conversionOf(parameter, bracketed)) return withStated(beforeBrackets, statedUnit)
    // A unit that is not understood must reach the caller, which refuses it. 'pH (lab)' is just another column.
    if (key === 'data' || (parameter && (/[/%°]/.test(bracketed) || isUnit(bracketed)))) return beforeBrackets
  }
  const whole = /[%‰]|[Δδ∆]/.test(name) ? undefined : known(name, statedUnit)
  if (whole) return whole
  for (const gap of [...name.matchAll(/[\s_,(]+|(?=%)/g)].reverse()) {
    const unit = name.slice(gap.index + gap[0].length)
    const header = known(name.slice(0, gap.index), unit)
    if (unit && header?.parameter && conversionOf(header.parameter, unit))
      return withStated(header, statedUnit)
  }
  return undefined
}

/** A unit stated apart from the name wins, unless it is only a part of the one in the name. */
const withStated = (header: Header, unit = header.unit): Header => ({
  ...header,
  unit: header.unit?.includes(unit!) ? header.unit : unit,
})

/** The library's name for a column that the user names: 'pH' gives 'ph'. */
export const keyOf = (name: string): string => identify(name)?.key ?? name
