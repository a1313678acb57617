import { counted, quoted } from '../../engine/wording'
import { groupBy } from '../../figures/statistics'
import { snakeCase } from '../samples/headers'
import { NO3_PER_N } from '../samples/parameters'
import type { Reading, Samples } from '../samples/samples'
import { tidy } from '../samples/units'
import {
  type ConamaOptions,
  isRegulated,
  type Judge,
  judgeOf,
  type Reason,
  type Verdict,
  withoutLimit,
} from './judge'
import { classKey, type Setting } from './limits'

/** The verdict on one parameter of one sample. */
export interface Judgement extends Verdict {
  row: number
  key: string
}

/** ‰. Above this a water is brackish or saline, and has other classes. */
const MOST_FRESH_SALINITY = 0.5

export const ADVICE: Partial<Record<Reason, string>> = {
  censurado: 'is censored at a limit that leaves the matter open',
  falta_ambiente: "depends on the setting. Pass ambiente: 'lotico', 'intermediario' or 'lentico'",
  falta_ph: 'depends on a pH that was not measured',
}

/** Whether a water is known not to be fresh. A stand-in does not show that. */
function isSalty({ value, qualifier, limit = 0 }: Reading): boolean {
  if (qualifier === '>') return limit >= MOST_FRESH_SALINITY
  return (qualifier === '≥' ? limit : qualifier ? 0 : (value ?? 0)) > MOST_FRESH_SALINITY
}

function settingOf(samples: Samples, row: number): Setting | undefined {
  const name = snakeCase(samples.text(row, 'ambiente'))
  if (/^lentico?$/.test(name)) return 'lentico'
  if (/^lotico?$/.test(name)) return 'lotico'
  if (/^intermedia(rio|te)$/.test(name)) return 'intermediario'
  // A river or a reservoir may be intermediate, so these words settle nothing.
  if (/^(rio|river|reservatorio|reservoir|)$/.test(name)) return undefined
  throw samples.fault(
    row,
    'ambiente',
    `${quoted(samples.text(row, 'ambiente'))} is not 'lotico', 'intermediario' or 'lentico'.`,
  )
}

/** What was judged. */
export function readingOf(samples: Samples, { row, key }: Pick<Judgement, 'row' | 'key'>): Reading {
  const own = samples.reading(row, key)
  if (key !== 'n_nitrato' || own.value !== null || own.qualifier) return own
  const { value, qualifier, limit } = samples.reading(row, 'no3')
  return { value: value && tidy(value / NO3_PER_N), qualifier, limit: limit && tidy(limit / NO3_PER_N) }
}

export const regulatedKeys = (samples: Samples, options: ConamaOptions): string[] =>
  [...new Set(samples.table.columns.map((key) => (key === 'no3' ? 'n_nitrato' : key)))].filter((key) =>
    isRegulated(key, options),
  )

/** Every regulated parameter of every sample, row by row. */
export function judgementsOf(
  samples: Samples,
  options: ConamaOptions,
  keys = regulatedKeys(samples, options),
): Judgement[] {
  const findings: Judgement[] = []
  judgeAll(samples, options, keys, ({ status, min, max, delta, reason }, row, k) => {
    findings.push({ row, key: keys[k], status, min, max, delta, reason })
  })
  return findings
}

/** The same without keeping them: `visit` gets each verdict with its row, and its place in `keys`. */
export function judgeAll(
  samples: Samples,
  options: ConamaOptions,
  keys: string[],
  visit: (verdict: Verdict, row: number, k: number) => void,
): void {
  if (keys.length === 0)
    throw new Error(
      `${samples.caller}: the table has no column that the resolution limits. conamaLimits() lists them.`,
    )
  const undecided: (Verdict & { key: string })[] = []
  let isAnySalty = false
  const judgesBySetting = new Map<string, Judge[]>()
  for (let row = 0; row < samples.table.length; row++) {
    const ph = samples.reading(row, 'ph')
    const salty = isSalty(samples.reading(row, 'salinidade'))
    const setting = options.ambiente ?? samples.text(row, 'ambiente')
    let judges = judgesBySetting.get(setting)
    if (!judges) {
      const here = { ...options, ambiente: options.ambiente ?? settingOf(samples, row) }
      judgesBySetting.set(setting, (judges = keys.map((key) => judgeOf(key, here))))
    }
    for (let k = 0; k < keys.length; k++) {
      const key = keys[k]
      let verdict = judges[k](
        readingOf(samples, { row, key }),
        ph.qualifier ? undefined : (ph.value ?? undefined),
      )
      if (salty && verdict.status !== 'sem_dado')
        [verdict, isAnySalty] = [withoutLimit('agua_nao_doce'), true]
      if (verdict.status === 'indeterminado') undecided.push({ key, ...verdict })
      visit(verdict, row, k)
    }
  }
  for (const group of groupBy(undecided, ({ key, reason }) => `${key} ${reason}`).values())
    samples.warn(
      `${group[0].key} is undecided in ${counted(group.length, 'sample')}: it ${ADVICE[group[0].reason!]}.`,
    )
  if (isAnySalty) samples.warn('Samples with a salinity above 0.5‰ are not fresh water, and were not judged.')
  if (classKey(options.classe) === 'especial')
    samples.warn('The special class has no numeric limits, so nothing was judged.')
  if (samples.has('e_coli') && !samples.has('coliformes'))
    samples.warn('E. coli was not judged: its limits are for the environmental agency to set.')
  if (samples.has('classe') && options.classe === undefined)
    samples.warn("Every row was judged as class 2, whatever its column 'classe' says. Pass classe.")
}
