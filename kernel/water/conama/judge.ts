/** One measurement against the resolution. It decides only if every limit that might apply gives the same answer. */
import * as v from 'valibot'
import { groupBy } from '../../figures/statistics'
import type { Reading } from '../samples/samples'
import { tidy } from '../samples/units'
import {
  CLASS_OPTION,
  classKey,
  type Limit,
  LIMITS,
  type Setting,
  SETTINGS,
  type Use,
  USES,
  type WaterClass,
} from './limits'

/** Which limits apply. */
export interface ConamaOptions {
  /** 1, 2, 3, 4 or 'especial'. Default: 2, which is also the class of unclassified fresh water. */
  classe?: WaterClass
  /** For phosphorus: 'lotico' (running), 'lentico' (still), or 'intermediario' (2 to 40 days' residence, or a direct tributary of still water). Default: each row's `ambiente`. With neither, a value between the limits is undecided. */
  ambiente?: Setting
  /** For coliforms and cyanobacteria in class 3: 'demais' (default), 'contato_secundario', 'dessedentacao' (livestock) or 'animais_confinados'. */
  uso?: Use
  /** Applies the limits on total nitrogen, which hold only where the agency finds that it limits eutrophication. */
  limitarNitrogenio?: boolean
}

const oneOf = (names: readonly string[]): v.GenericSchema =>
  v.picklist(names, names.map((name) => `'${name}'`).join(' or '))

export const CONAMA_OPTIONS = {
  classe: CLASS_OPTION,
  ambiente: oneOf(SETTINGS),
  uso: oneOf(USES),
  limitarNitrogenio: v.boolean('true or false'),
}

export type Status =
  'ok' | 'acima_do_maximo' | 'abaixo_do_minimo' | 'indeterminado' | 'sem_limite' | 'sem_dado'

/** Why a status is not a plain pass or fail. */
export type Reason = 'censurado' | 'falta_ambiente' | 'falta_ph' | 'agua_nao_doce' | 'julgado_em_serie'

export interface Verdict {
  status: Status
  min: number | null
  max: number | null
  /** The value less the limit that it breaks. For a censored value, the least that this can be. */
  delta: number | null
  reason: Reason | null
}

const BY_KEY = groupBy(LIMITS, ({ key }) => key)

export const isRegulated = (key: string, options: ConamaOptions): boolean =>
  BY_KEY.has(key) && (key !== 'nt_total' || !!options.limitarNitrogenio)

export const breaks = ({ status }: Pick<Verdict, 'status'>): boolean =>
  status === 'acima_do_maximo' || status === 'abaixo_do_minimo'

/** Every limit that could hold, given what is known. An empty one stands for a setting in which none does. */
export function candidates(key: string, options: ConamaOptions, ph?: number): Partial<Limit>[] {
  const { ambiente, uso = 'demais' } = options
  const fitting = (isRegulated(key, options) ? BY_KEY.get(key)! : []).filter(
    (limit) =>
      limit.classe === classKey(options.classe) &&
      (limit.min ?? limit.max) !== undefined &&
      (!limit.uses || limit.uses.includes(uso)) &&
      (!limit.setting || !ambiente || limit.setting === ambiente) &&
      (!limit.ph || ph === undefined || (ph > limit.ph[0] && ph <= limit.ph[1])),
  )
  return fitting[0]?.setting && !ambiente
    ? SETTINGS.map((setting) => fitting.find((limit) => limit.setting === setting) ?? { setting })
    : fitting
}

function statusUnder(
  { min = -Infinity, max = Infinity, strict }: Partial<Limit>,
  { value, qualifier, limit }: Reading,
): Status {
  const below = qualifier === '<' || qualifier === '≤' || qualifier === 'ND'
  // The true value lies from `low` to `high`.
  const low = !qualifier ? value! : below ? 0 : (limit ?? 0)
  const high = !qualifier ? value! : below ? (limit ?? Infinity) : Infinity
  if (low > max || (low === max && qualifier === '>')) return 'acima_do_maximo'
  if (high < min || (high === min && (strict || (below && qualifier !== '≤')))) return 'abaixo_do_minimo'
  return high <= max && (low > min || (low === min && (!strict || qualifier === '>')))
    ? 'ok'
    : 'indeterminado'
}

export const withoutLimit = (reason: Reason | null = null): Verdict => ({
  status: 'sem_limite',
  min: null,
  max: null,
  delta: null,
  reason,
})

/** Judges a reading, given the pH of its sample if that is known. */
export type Judge = (reading: Reading, ph?: number) => Verdict

/** The judge of one parameter. It looks up the limits once, or once for each pH if they depend on that. */
export function judgeOf(key: string, options: ConamaOptions): Judge {
  const limitsAt = (ph?: number): Partial<Limit>[] =>
    candidates(key, options, ph).sort((a, b) => (a.max ?? Infinity) - (b.max ?? Infinity))
  const all = limitsAt()
  if (!all.some(({ ph }) => ph)) return (reading) => verdictUnder(all, key, reading)
  const byPh = new Map<number | undefined, Partial<Limit>[]>()
  return (reading, ph) => {
    if (!byPh.has(ph)) byPh.set(ph, limitsAt(ph))
    return verdictUnder(byPh.get(ph)!, key, reading)
  }
}

const verdict = (
  status: Status,
  limit: Partial<Limit> | undefined,
  delta: number | null,
  reason: Reason | null,
): Verdict => ({
  status,
  min: limit?.min ?? null,
  max: limit?.max ?? null,
  delta,
  reason,
})

/** `limits` run from the hardest to the easiest. */
function verdictUnder(limits: Partial<Limit>[], key: string, reading: Reading): Verdict {
  const only = limits.length === 1 ? limits[0] : undefined
  if (reading.value === null && !reading.qualifier) return verdict('sem_dado', only, null, null)
  if (limits.length === 0) return withoutLimit()
  const status = statusUnder(limits[0], reading)
  if (!only && limits.some((limit) => statusUnder(limit, reading) !== status))
    return verdict('indeterminado', only, null, limits[0].ph ? 'falta_ph' : 'falta_ambiente')
  if (status === 'indeterminado') return verdict(status, only, null, 'censurado')
  // Of several limits, the one to show is the hardest that was met, or the easiest that was not.
  if (status === 'ok') return verdict(status, limits[0], 0, null)
  const easiest = limits[limits.length - 1]
  const stated = reading.qualifier ? reading.limit! : reading.value!
  const delta = tidy(
    Number((stated - (status === 'acima_do_maximo' ? easiest.max! : easiest.min!)).toFixed(12)),
  )
  return verdict(status, easiest, delta, key === 'coliformes' ? 'julgado_em_serie' : null)
}
