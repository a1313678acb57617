import { counted, quoted } from '../../engine/wording'
import { groupBy } from '../../figures/statistics'
import { snakeCase } from '../samples/headers'
import { NO3_PER_N } from '../samples/parameters'
import type { Reading, Samples } from '../samples/samples'
import { tidy } from '../samples/units'
import { type ConamaOptions, isRegulated, judge, type Reason, type Verdict, withoutLimit } from './judge'
import { classKey, type Setting } from './limits'

/** The verdict on one parameter of one sample. */
export interface Judgement extends Verdict {
  row: number
  key: string
  reading: Reading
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

function readingOf(samples: Samples, row: number, key: string): Reading {
  const own = samples.reading(row, key)
  if (key !== 'n_nitrato' || own.value !== null || own.qualifier) return own
  const { value, qualifier, limit } = samples.reading(row, 'no3')
  return { value: value && tidy(value / NO3_PER_N), qualifier, limit: limit && tidy(limit / NO3_PER_N) }
}

const regulatedKeys = (samples: Samples, options: ConamaOptions): string[] =>
  [...new Set(samples.table.columns.map((key) => (key === 'no3' ? 'n_nitrato' : key)))].filter((key) =>
    isRegulated(key, options),
  )

/** Every regulated parameter of every sample, row by row. */
export function judgementsOf(
  samples: Samples,
  options: ConamaOptions,
  keys = regulatedKeys(samples, options),
): Judgement[] {
  if (keys.length === 0)
    throw new Error(
      `${samples.caller}: the table has no column that the resolution limits. conamaLimits() lists them.`,
    )
  const findings = samples.indices.flatMap((row) => {
    const ph = samples.reading(row, 'ph')
    const salinity = samples.reading(row, 'salinidade')
    const here = { ...options, ambiente: options.ambiente ?? settingOf(samples, row) }
    const salty = isSalty(salinity)
    return keys.map((key) => {
      const reading = readingOf(samples, row, key)
      const verdict = judge(key, reading, here, ph.qualifier ? undefined : (ph.value ?? undefined))
      return {
        row,
        key,
        reading,
        ...(salty && verdict.status !== 'sem_dado' ? withoutLimit('agua_nao_doce') : verdict),
      }
    })
  })
  const undecided = findings.filter(({ status }) => status === 'indeterminado')
  for (const group of groupBy(undecided, ({ key, reason }) => `${key} ${reason}`).values())
    samples.warn(
      `${group[0].key} is undecided in ${counted(group.length, 'sample')}: it ${ADVICE[group[0].reason!]}.`,
    )
  if (findings.some(({ reason }) => reason === 'agua_nao_doce'))
    samples.warn('Samples with a salinity above 0.5‰ are not fresh water, and were not judged.')
  if (classKey(options.classe) === 'especial')
    samples.warn('The special class has no numeric limits, so nothing was judged.')
  if (samples.has('e_coli') && !samples.has('coliformes'))
    samples.warn('E. coli was not judged: its limits are for the environmental agency to set.')
  if (samples.has('classe') && options.classe === undefined)
    samples.warn("Every row was judged as class 2, whatever its column 'classe' says. Pass classe.")
  return findings
}
