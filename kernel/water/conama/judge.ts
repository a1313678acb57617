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
  /** Default: 2, which is also the class of unclassified fresh water. */
  classe?: WaterClass
  /** For phosphorus. Default: each row's `ambiente`. With neither, a value between the limits is undecided. */
  ambiente?: Setting
  /** For coliforms and cyanobacteria in class 3. Default: 'demais'. */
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
  const [low, high] = !qualifier ? [value!, value!] : below ? [0, limit ?? Infinity] : [limit ?? 0, Infinity]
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

export function judge(key: string, reading: Reading, options: ConamaOptions, ph?: number): Verdict {
  const limits = candidates(key, options, ph).sort((a, b) => (a.max ?? Infinity) - (b.max ?? Infinity))
  const bounds = (limit?: Partial<Limit>): Pick<Verdict, 'min' | 'max'> => ({
    min: limit?.min ?? null,
    max: limit?.max ?? null,
  })
  const open = { ...bounds(limits.length === 1 ? limits[0] : undefined), delta: null }
  if (reading.value === null && !reading.qualifier) return { ...open, status: 'sem_dado', reason: null }
  if (limits.length === 0) return withoutLimit()
  const [status, ...others] = new Set(limits.map((limit) => statusUnder(limit, reading)))
  if (others.length > 0)
    return { ...open, status: 'indeterminado', reason: limits[0].ph ? 'falta_ph' : 'falta_ambiente' }
  if (status === 'indeterminado') return { ...open, status, reason: 'censurado' }
  // Of several limits, the one to show is the hardest that was met, or the easiest that was not.
  if (status === 'ok') return { ...bounds(limits[0]), status, delta: 0, reason: null }
  const { min, max } = bounds(limits.at(-1))
  const stated = reading.qualifier ? reading.limit! : reading.value!
  const delta = tidy(Number((stated - (status === 'acima_do_maximo' ? max! : min!)).toFixed(12)))
  return { status, min, max, delta, reason: key === 'coliformes' ? 'julgado_em_serie' : null }
}
