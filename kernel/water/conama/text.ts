import { formatTime } from '../../engine/time'
import { groupBy } from '../../figures/statistics'
import { checkOptions } from '../../engine/check-options'
import { NUMBER_OPTIONS, type NumberOptions, prose, Wording } from '../language'
import { readingText, Samples, type WaterTable } from '../samples/samples'
import { type ColiformSeries, coliformSeries } from './coliforms'
import { type Judgement, judgementsOf, readingOf } from './judgements'
import { breaks, CONAMA_OPTIONS, type ConamaOptions } from './judge'
import { classKey } from './limits'
import { flag } from './tables'

export const classText = ({ classe }: ConamaOptions, words: Wording): string =>
  classKey(classe) === 'especial'
    ? words.say('classe especial', 'special class')
    : `${words.say('classe', 'class')} ${classKey(classe)}`

export function limitText({ key, min, max }: Judgement, { classe }: ConamaOptions, words: Wording): string {
  if (min !== null && max !== null) return `${words.exact(min)} ${words.say('a', 'to')} ${words.exact(max)}`
  if (min !== null) return `${key === 'od' && classKey(classe) === '4' ? '>' : '≥'} ${words.exact(min)}`
  return max === null ? '' : `≤ ${words.exact(max)}`
}

/** 'P3, 2025-01-15'. */
export const sampleText = (samples: Samples, row: number): string =>
  ['ponto', 'data']
    .map((key) => samples.text(row, key))
    .filter(Boolean)
    .join(', ')

function seriesText(samples: Samples, series: ColiformSeries, words: Wording): string {
  const { ponto, inicio, fim, n, dentro, veredito, motivo } = series
  const days = [inicio, fim].flatMap((date) =>
    date ? formatTime(date.getTime(), samples.table.timeZone).slice(0, 10) : [],
  )
  const verdict = {
    conforme: words.say('conforme', 'compliant'),
    nao_conforme: words.say('não conforme', 'not compliant'),
    indeterminado: words.say(
      'indeterminada, por valores censurados',
      'undecided, because of censored values',
    ),
    sem_limite: words.say('sem limite numérico', 'no numeric limit'),
    insuficiente:
      motivo === 'menos_de_6_amostras'
        ? words.say('insuficiente, com menos de 6 coletas', 'insufficient, with fewer than 6 visits')
        : words.say(
            'insuficiente, pois não cobre um ano a cada dois meses',
            'insufficient, as it does not cover a year at two-month intervals',
          ),
  }[veredito]
  const which = [ponto, days.join(words.say(' a ', ' to '))].filter(Boolean).join(', ')
  return `${words.say('Série de coliformes', 'Coliform series')}${which && ` (${which})`}: ${verdict}; ${dentro}/${n} ${words.say('dentro do limite', 'within the limit')}.`
}

function bullet(samples: Samples, findings: Judgement[], options: ConamaOptions, words: Wording): string {
  const { key } = findings[0]
  const judged = findings.filter(({ status }) => status !== 'sem_dado' && status !== 'sem_limite')
  if (judged.length === 0)
    return `${words.title(key)}: ${findings.some(({ status }) => status === 'sem_limite') ? words.say('sem limite numérico', 'no numeric limit') : words.say('sem dados', 'no data')}.`
  const broken = judged.filter(breaks)
  const undecided = judged.filter(({ status }) => status === 'indeterminado').length
  const parts = [
    `${broken.length}/${judged.length} ${key === 'coliformes' ? words.say('excedências', 'exceedances') : words.say('fora do limite', 'outside the limit')}`,
  ]
  if (undecided > 0) parts.push(`${undecided} ${words.say('sem decisão', 'undecided')}`)
  if (broken.length > 0) {
    const worst = broken.reduce((a, b) => (Math.abs(b.delta!) > Math.abs(a.delta!) ? b : a))
    const where = sampleText(samples, worst.row)
    const value = readingText(readingOf(samples, worst), (number) => words.exact(number))
    parts.push(
      `${words.say('pior valor', 'worst value')} ${value}${where && ` (${where})`}, ${words.say('limite', 'limit')} ${limitText(worst, options, words)}, delta ${words.signed(worst.delta!)}`,
    )
  }
  return `${words.title(key)}: ${parts.join('; ')}.`
}

/** A sentence for each parameter, then one for each coliform series. With `onlyViolations`, what is undecided stays. */
export function complianceLines(
  samples: Samples,
  findings: Judgement[],
  options: ConamaOptions & { onlyViolations?: boolean },
  words: Wording,
): string[] {
  const matters = (finding: Judgement): boolean =>
    !options.onlyViolations || breaks(finding) || finding.status === 'indeterminado'
  const groups = [...groupBy(findings, ({ key }) => key).values()].filter((group) => group.some(matters))
  const series = coliformSeries(samples, findings).filter(
    ({ veredito, dentro, n }) => veredito !== 'sem_limite' && (!options.onlyViolations || dentro < n),
  )
  const lines = [
    ...groups.map((group) => bullet(samples, group, options, words)),
    ...series.map((one) => seriesText(samples, one, words)),
  ]
  if (lines.length === 0)
    lines.push(
      findings.some(({ status }) => status === 'ok')
        ? words.say('Nenhum valor medido está fora dos limites.', 'No measured value is outside its limits.')
        : words.say(
            'Nenhum limite numérico se aplica ao que foi medido.',
            'No numeric limit applies to what was measured.',
          ),
    )
  const salty = new Set(findings.flatMap(({ reason, row }) => (reason === 'agua_nao_doce' ? row : [])))
  if (salty.size > 0)
    lines.push(
      `${words.say('Sem avaliação, por salinidade acima de 0,5‰', 'Not judged, for a salinity above 0.5‰')}: ${words.samples(salty.size)}.`,
    )
  return lines
}

/** Compliance in words: a heading, then a bullet for each parameter with its count of violations and its worst value. */
export function conamaText(
  table: WaterTable,
  options: ConamaOptions & NumberOptions & { onlyViolations?: boolean } = {},
): string[] {
  checkOptions('conamaText', options, { ...CONAMA_OPTIONS, onlyViolations: flag, ...NUMBER_OPTIONS })
  const samples = new Samples('conamaText', table)
  const words = new Wording(options)
  const lines = complianceLines(samples, judgementsOf(samples, options), options, words)
  return prose(
    [
      `CONAMA 357/2005, ${classText(options, words)}: ${words.samples(samples.table.length)}`,
      ...lines.map((line) => `- ${line}`),
    ],
    '\n',
  )
}
