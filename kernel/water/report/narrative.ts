import * as v from 'valibot'
import { extent, groupBy, mean, standardDeviation } from '../../figures/statistics'
import { checkOptions } from '../../engine/check-options'
import { coliformSeries } from '../conama/coliforms'
import { type Judgement, judgementsOf } from '../conama/judgements'
import { breaks, CONAMA_OPTIONS, type ConamaOptions } from '../conama/judge'
import type { WaterClass } from '../conama/limits'
import { flag } from '../conama/tables'
import { classText } from '../conama/text'
import { classOf, IQA_CLASSES } from '../indices/classes'
import { type Rating, ratingsOf } from '../indices/iqa'
import { INDEX_OPTIONS } from '../indices/weighted-index'
import { LANGUAGE_OPTIONS, type LanguageOptions, prose, Wording } from '../language'
import { NAMES_OPTION } from '../samples/checks'
import { PARAMETERS } from '../samples/parameters'
import { Samples, type WaterTable } from '../samples/samples'
import { type Trend, trendsOf } from '../trends'

/** What was sampled, in your words. Each has a Portuguese and an English name. */
export type StudyContext = Partial<Record<'rio' | 'river' | 'periodo' | 'period' | 'cidade' | 'city', string>>

/** Options of `generateAnalysis`. */
export interface AnalysisOptions extends ConamaOptions, LanguageOptions {
  /** Another name for `classe`. */
  classeConama?: WaterClass
  /** Default: true. */
  incluirTendencia?: boolean
  /** Default: turbidity, oxygen and pH. */
  parametrosTendencia?: readonly string[]
  contexto?: StudyContext
  /** In metres, for the IQA if the table does not have it yet. */
  altitude?: number
}

export const CONTEXT_OPTION = v.record(
  v.picklist(
    ['rio', 'river', 'periodo', 'period', 'cidade', 'city'],
    'made of rio or river, periodo or period, and cidade or city',
  ),
  v.optional(v.string('made of text')),
  "an object such as { rio: 'Rio Claro' }",
)

export const ANALYSIS_OPTIONS = {
  ...CONAMA_OPTIONS,
  ...LANGUAGE_OPTIONS,
  incluirTendencia: flag,
  parametrosTendencia: NAMES_OPTION,
  altitude: INDEX_OPTIONS.altitude,
}

export const contextParts = (context: StudyContext = {}): string[] =>
  [context.rio ?? context.river, context.cidade ?? context.city, context.periodo ?? context.period].flatMap(
    (part) => part || [],
  )

export function iqaClassText(value: number, words: Wording): string {
  const { label, en } = classOf(IQA_CLASSES, value)
  return words.say(label, en)
}

/** Every key that shares the highest count, so that a tie is told as one. */
function commonest(keys: string[]): { names: string; count: number } {
  const groups = [...groupBy(keys, (key) => key)]
  const count = Math.max(...groups.map(([, group]) => group.length))
  return { names: groups.flatMap(([key, group]) => (group.length === count ? key : [])).join(', '), count }
}

function overview(
  samples: Samples,
  ratings: Rating[],
  context: StudyContext | undefined,
  words: Wording,
): string {
  const subject = contextParts(context).join(', ')
  const opening = subject && `${subject}. `
  if (ratings.length === 0)
    return (
      opening +
      words.say(
        'Nenhuma amostra tem as nove variáveis do IQA, que por isso não foi calculado.',
        'No sample has all nine variables of the IQA, so it was not computed.',
      )
    )
  const values = ratings.map(({ value }) => value)
  const [average, low, high] = [mean(values), ...extent([values])].map((value) => words.number(value))
  const usual = commonest(values.map((value) => iqaClassText(value, words))).names
  const sites = [...groupBy(ratings, ({ row }) => samples.text(row, 'ponto'))]
    .map(([site, group]) => ({ site, value: mean(group.map(({ value }) => value)) }))
    .sort((a, b) => b.value - a.value)
    .map(({ site, value }) => `${site} (${words.number(value)})`)
  const estimates = words.samples(ratings.filter(({ estimate }) => estimate).length)
  const unrated = samples.table.length - ratings.length
  const count = words.samples(ratings.length)
  const sentences = [
    words.say(
      `Em ${count}, o IQA médio foi ${average}, variando de ${low} a ${high}. Classe mais frequente: ${usual}.`,
      `Over ${count}, the mean IQA was ${average}, ranging from ${low} to ${high}. Commonest class: ${usual}.`,
    ),
    sites.length > 1 &&
      words.say(
        `A melhor média foi a do ponto ${sites[0]}, e a pior a do ponto ${sites.at(-1)}.`,
        `The best mean was at site ${sites[0]}, and the worst at site ${sites.at(-1)}.`,
      ),
    ratings.some(({ estimate }) => estimate) &&
      words.say(
        `Em ${estimates} o IQA é uma estimativa, por valores censurados, ausentes ou substituídos.`,
        `In ${estimates} the IQA is an estimate, because of censored, missing or substituted values.`,
      ),
    unrated > 0 &&
      words.say(
        `Faltam dados para o IQA de ${words.samples(unrated)}.`,
        `Data are lacking for the IQA of ${words.samples(unrated)}.`,
      ),
  ]
  return opening + sentences.filter(Boolean).join(' ')
}

function compliance(samples: Samples, findings: Judgement[], options: ConamaOptions, words: Wording): string {
  const opening = `${words.say('Pela Resolução', 'Under Resolution')} CONAMA 357/2005 (${classText(options, words)}), `
  const undecided = findings.filter(({ status }) => status === 'indeterminado').length
  if (!findings.some(({ status }) => status !== 'sem_limite' && status !== 'sem_dado'))
    return (
      opening +
      words.say(
        'nenhum limite numérico se aplica ao que foi medido.',
        'no numeric limit applies to what was measured.',
      )
    )
  const broken = findings.filter((finding) => breaks(finding) && finding.key !== 'coliformes')
  const [parameter, site] = [
    broken.map(({ key }) => words.name(key)),
    broken.map(({ row }) => samples.text(row, 'ponto')),
  ].map(commonest)
  const series = coliformSeries(samples, findings).filter(({ veredito }) => veredito !== 'sem_limite')
  const exceedances = findings.filter((finding) => breaks(finding) && finding.key === 'coliformes').length
  const [met, failed] = ['conforme', 'nao_conforme'].map(
    (verdict) => series.filter(({ veredito }) => veredito === verdict).length,
  )
  const open = series.length - met - failed
  const clean =
    undecided + exceedances + open === 0
      ? words.say(
          'todos os valores medidos que têm limite o atendem.',
          'every measured value that has a limit meets it.',
        )
      : words.say('nenhuma amostra isolada comprova uma violação.', 'no single sample proves a violation.')
  const sentences = [
    opening +
      (broken.length === 0
        ? clean
        : words.say(
            `o total de violações foi ${broken.length}. Parâmetro com mais violações: ${parameter.names} (${parameter.count}). Ponto com mais violações: ${site.names} (${site.count}).`,
            `the number of violations was ${broken.length}. Parameter with the most: ${parameter.names} (${parameter.count}). Site with the most: ${site.names} (${site.count}).`,
          )),
    undecided > 0 &&
      words.say(
        `Resultados sem decisão, por censura ou por falta do ambiente ou do pH: ${undecided}.`,
        `Results left undecided, by censoring or for want of the setting or the pH: ${undecided}.`,
      ),
    series.length > 0 &&
      words.say(
        `Os coliformes, que excederam o limite em ${words.samples(exceedances)}, são julgados por série anual (conformes: ${met}; não conformes: ${failed}; sem dados para decidir: ${open}).`,
        `Coliforms, which exceeded the limit in ${words.samples(exceedances)}, are judged by yearly series (compliant: ${met}; not compliant: ${failed}; too little data to decide: ${open}).`,
      ),
  ]
  return sentences.filter(Boolean).join(' ')
}

function steepest(trends: Trend[], words: Wording): string | undefined {
  const top = trends
    .filter((trend) => trend.inclinacao_por_dia !== 0)
    .sort((a, b) => Math.abs(b.inclinacao_por_dia) - Math.abs(a.inclinacao_por_dia))
  const parts = top
    .slice(0, 2)
    .map(({ ponto, parametro, inclinacao_por_dia: slope, p_valor: p, significativa, censurados }) => {
      const rate = `${words.signed(slope)} ${PARAMETERS.get(parametro)?.unit ?? ''}`.trim()
      const notes = [
        significativa
          ? words.say('significativa', 'significant')
          : words.say('não significativa', 'not significant'),
        p < 0.001 ? `p < ${words.exact(0.001)}` : `p = ${words.exact(Number(p.toPrecision(2)))}`,
        ...(censurados > 0 ? [words.say('com valores censurados', 'with censored values')] : []),
      ]
      return `${words.name(parametro)} ${words.say('no ponto', 'at site')} ${ponto}, ${rate} ${words.say('por dia', 'a day')} (${notes.join(', ')})`
    })
  return parts.length > 0
    ? `${words.say('Tendências mais acentuadas', 'Steepest trends')}: ${parts.join('; ')}.`
    : undefined
}

function spread(ratings: Rating[], words: Wording): string {
  const values = ratings.map(({ value }) => value)
  if (values.length < 2)
    return words.say(
      'Não há valores de IQA suficientes para descrever sua variação.',
      'There are too few IQA values to describe their spread.',
    )
  const [low, high] = extent([values])
  const [deviation, range] = [standardDeviation(values), high - low].map((value) => words.number(value))
  const [from, to] = [low, high].map((value) => iqaClassText(value, words))
  return words.say(
    `O IQA teve desvio padrão de ${deviation} e amplitude de ${range} pontos, ${from === to ? `sempre na classe ${from}` : `da classe ${from} à classe ${to}`}.`,
    `The IQA had a standard deviation of ${deviation} and a range of ${range} points, ${from === to ? `always in the class ${from}` : `from the class ${from} to ${to}`}.`,
  )
}

function advice(findings: Judgement[], words: Wording): string | undefined {
  const parts = Object.entries({
    coliformes: words.say(
      'verificar a coleta e o tratamento de esgoto, pelos coliformes elevados',
      'look into sewage collection and treatment, given the high coliform counts',
    ),
    od: words.say(
      'procurar fontes de carga orgânica, pelo oxigênio baixo',
      'look for sources of organic load, given the low oxygen',
    ),
    turbidez: words.say(
      'controlar a erosão do solo e das margens, pela turbidez alta',
      'control soil and bank erosion, given the high turbidity',
    ),
  }).flatMap(([key, text]) =>
    findings.some((finding) => finding.key === key && breaks(finding)) ? text : [],
  )
  return parts.length > 0 ? `${words.say('Recomenda-se', 'Advice:')} ${parts.join('; ')}.` : undefined
}

export function narrative(
  samples: Samples,
  ratings: Rating[],
  findings: Judgement[],
  options: AnalysisOptions,
): string[] {
  const words = new Wording(options)
  return [
    overview(samples, ratings, options.contexto, words),
    compliance(samples, findings, options, words),
    options.incluirTendencia === false
      ? undefined
      : steepest(trendsOf(samples, options.parametrosTendencia), words),
    spread(ratings, words),
    advice(findings, words),
  ].flatMap((paragraph) => paragraph ?? [])
}

/**
 * Three to five paragraphs, written by fixed rules: the IQA, compliance, trends, spread and advice.
 * @example generateAnalysis(samples, { ambiente: 'lotico', language: 'en' })
 */
export function generateAnalysis(table: WaterTable, options: AnalysisOptions = {}): string[] {
  checkOptions('generateAnalysis', options, {
    ...ANALYSIS_OPTIONS,
    classeConama: CONAMA_OPTIONS.classe,
    contexto: CONTEXT_OPTION,
  })
  if (options.classe && options.classeConama)
    throw new TypeError('generateAnalysis: give classe or classeConama, not both.')
  const samples = new Samples('generateAnalysis', table)
  samples.require('ponto')
  const settled = { ...options, classe: options.classe ?? options.classeConama }
  return prose(
    narrative(samples, ratingsOf(samples, options.altitude), judgementsOf(samples, settled), settled),
    '\n\n',
  )
}
