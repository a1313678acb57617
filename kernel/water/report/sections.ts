import { quantile } from '../../engine/quantile'
import { chartPicture } from '../../figures/charts/chart-picture'
import { type Content, markup } from '../../figures/markup'
import { extent, groupBy, mean } from '../../figures/statistics'
import { textTable } from '../../figures/text-table'
import { type Judgement, judgementsOf, readingOf } from '../conama/judgements'
import { breaks } from '../conama/judge'
import { classText, complianceLines, limitText } from '../conama/text'
import { type Rating, ratingsOf } from '../indices/iqa'
import { Wording } from '../language'
import { iqaChart } from '../plots/plot-iqa'
import { PARAMETERS } from '../samples/parameters'
import { readingText, type Samples } from '../samples/samples'
import { numericKeys, valuesOf } from '../summary'
import { type AnalysisOptions, contextParts, iqaClassText, narrative } from './narrative'

/** A longer table or list, or a chart of more samples, would be unreadable and make the page many megabytes. */
const [MOST_ROWS, MOST_BARS] = [4000, 2000]

const note = (text: string): Content => markup`<p class="note">${text}</p>`

/** Shows the first items, and says if there are more. */
function capped<T>(items: T[], words: Wording, show: (shown: T[]) => Content): Content {
  const [shown, all] = [MOST_ROWS, items.length].map((count) => words.exact(count))
  return [
    show(items.slice(0, MOST_ROWS)),
    items.length > MOST_ROWS &&
      note(
        words.say(`Só as primeiras ${shown} de ${all} linhas.`, `Only the first ${shown} of ${all} lines.`),
      ),
  ]
}

const list = (lines: string[]): Content => markup`<ul>${lines.map((line) => markup`<li>${line}</li>`)}</ul>`

function context(samples: Samples, options: AnalysisOptions, words: Wording): Content {
  const times = samples.indices.map((row) => samples.time(row))
  const days = extent([times]).flatMap((time) =>
    Number.isFinite(time) ? samples.text(times.indexOf(time), 'data') : [],
  )
  const conditions = [
    classText(options, words),
    options.ambiente && `ambiente: ${options.ambiente}`,
    options.uso && `uso: ${options.uso}`,
  ]
  return list([
    ...contextParts(options.contexto),
    [words.samples(samples.table.length), days.join(words.say(' a ', ' to '))].filter(Boolean).join(', '),
    `${words.say('Pontos', 'Sites')}: ${[...samples.groups('ponto').keys()].join(', ')}`,
    `CONAMA 357/2005, ${words.say('águas doces', 'fresh water')}, ${conditions.filter(Boolean).join(', ')}`,
  ])
}

function summary(samples: Samples, words: Wording): Content {
  const rows = numericKeys(samples)
    .filter((key) => PARAMETERS.has(key))
    .map((key) => {
      const { values, censored } = valuesOf(samples, samples.indices, key)
      const statistics = [values[0], quantile(values, 0.5), mean(values), values[values.length - 1]]
      return [
        words.title(key),
        String(values.length),
        String(censored),
        ...statistics.map((value) => words.number(value)),
      ]
    })
  const header = words
    .say(
      'Parâmetro|n|Censurados|Mínimo|Mediana|Média|Máximo',
      'Parameter|n|Censored|Lowest|Median|Mean|Highest',
    )
    .split('|')
  const standIns = words.say(
    'As estatísticas usam valores substitutos para os censurados.',
    'The statistics use stand-ins for censored values.',
  )
  return [textTable([header, ...rows]), rows.some((row) => row[2] !== '0') && note(standIns)]
}

/** For each site and parameter, the result that is furthest from its limit. */
function worstOf(samples: Samples, findings: Judgement[]): Judgement[] {
  const distance = ({ delta }: Judgement): number => (delta === null ? -1 : Math.abs(delta))
  return [...groupBy(findings, ({ row }) => samples.text(row, 'ponto')).values()]
    .flatMap((ofSite) => [...groupBy(ofSite, ({ key }) => key).values()])
    .map((group) => group.reduce((worst, one) => (distance(one) > distance(worst) ? one : worst)))
}

function compliance(
  samples: Samples,
  findings: Judgement[],
  options: AnalysisOptions,
  words: Wording,
): Content {
  const outcome = (finding: Judgement): string => {
    if (finding.reason === 'censurado') return words.say('sem decisão: censurado', 'undecided: censored')
    if (finding.reason === 'falta_ph') return words.say('sem decisão: falta o pH', 'undecided: no pH')
    if (finding.reason === 'falta_ambiente')
      return words.say('sem decisão: falta o ambiente', 'undecided: no setting')
    return finding.reason ? words.say('excedência', 'exceedance') : words.say('violação', 'violation')
  }
  const all = findings.filter((finding) => breaks(finding) || finding.status === 'indeterminado')
  const listed = all.length > MOST_ROWS ? worstOf(samples, all) : all
  const rowOf = (finding: Judgement): string[] => [
    samples.text(finding.row, 'ponto'),
    samples.text(finding.row, 'data'),
    words.title(finding.key),
    readingText(readingOf(samples, finding), (value) => words.exact(value)),
    limitText(finding, options, words),
    outcome(finding),
  ]
  const header = words
    .say('Ponto|Data|Parâmetro|Valor|Limite|Situação', 'Site|Date|Parameter|Value|Limit|Outcome')
    .split('|')
  const scope = words.say(
    'Só foram avaliados os parâmetros listados. A resolução tem outros limites, e condições descritivas.',
    'Only the parameters listed were judged. The resolution has other limits, and descriptive conditions.',
  )
  return [
    capped(complianceLines(samples, findings, options, words), words, list),
    listed !== all &&
      note(
        words.say(
          `Dos ${words.exact(all.length)} resultados fora do limite ou sem decisão, a tabela traz o pior de cada ponto e parâmetro. conamaSummary dá todos.`,
          `Of the ${words.exact(all.length)} results that are outside a limit or undecided, the table has the worst for each site and parameter. conamaSummary gives them all.`,
        ),
      ),
    listed.length > 0 && capped(listed, words, (shown) => textTable([header, ...shown.map(rowOf)])),
    note(scope),
  ]
}

function iqaBySite(samples: Samples, ratings: Rating[], words: Wording): Content {
  if (ratings.length === 0)
    return markup`<p>${words.say('Faltam variáveis para calcular o IQA.', 'Variables are lacking to compute the IQA.')}</p>`
  const sites = [...groupBy(ratings, ({ row }) => samples.text(row, 'ponto'))]
  const rowOf = ([site, group]: (typeof sites)[number]): string[] => {
    const values = group.map(({ value }) => value)
    const counts = [group, group.filter(({ estimate }) => estimate)].map(({ length }) => String(length))
    return [
      site,
      ...counts,
      ...[...extent([values]), mean(values)].map((value) => words.number(value)),
      iqaClassText(mean(values), words),
    ]
  }
  const header = words
    .say(
      'Ponto|n|Estimativas|Mínimo|Máximo|Média|Classe da média',
      'Site|n|Estimates|Lowest|Highest|Mean|Class of the mean',
    )
    .split('|')
  const table = capped(sites, words, (shown) => textTable([header, ...shown.map(rowOf)]))
  if (ratings.length <= MOST_BARS) return [chartPicture(iqaChart(samples, ratings, words)), table]
  if (sites.length > MOST_BARS) return table
  const means = sites.map(([, group]) => ({ ...group[0], value: mean(group.map(({ value }) => value)) }))
  const caption = words.say('Uma barra por ponto, com a sua média.', 'A bar for each site, at its mean.')
  return [chartPicture({ ...iqaChart(samples, means, words), note: caption }), table]
}

/** The parts of a report, in order, under the names that a template uses. */
export function reportSections(samples: Samples, options: AnalysisOptions): Record<string, Content> {
  const words = new Wording(options)
  const ratings = ratingsOf(samples, options.altitude)
  const findings = judgementsOf(samples, options)
  const section = (pt: string, en: string, body: Content): Content =>
    markup`<section><h2>${words.say(pt, en)}</h2>\n${body}</section>\n`
  return {
    context: section('Contexto', 'Context', context(samples, options, words)),
    summary: section('Resumo dos dados', 'Data summary', summary(samples, words)),
    compliance: section(
      `Conformidade: ${classText(options, words)}`,
      `Compliance: ${classText(options, words)}`,
      compliance(samples, findings, options, words),
    ),
    iqa: section('IQA por ponto', 'IQA by site', iqaBySite(samples, ratings, words)),
    narrative: section(
      'Análise',
      'Analysis',
      narrative(samples, ratings, findings, options).map((paragraph) => markup`<p>${paragraph}</p>`),
    ),
    // Last, since making the others can add to them.
    notes:
      samples.warnings.length > 0 &&
      section(
        'Avisos do processamento',
        'Processing notes',
        markup`<div lang="en" class="note">${list(samples.warnings)}</div>`,
      ),
  }
}
