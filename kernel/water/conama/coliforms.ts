/** Coliforms comply or fail as a year's series, never as one sample. */
import { DateTime } from 'luxon'
import { zoneOf } from '../../engine/time-zone'
import { groupBy } from '../../figures/statistics'
import { checkOptions } from '../../engine/check-options'
import type { Table } from '../../files/table'
import { Samples, type WaterTable } from '../samples/samples'
import { type Judgement, judgementsOf } from './judgements'
import { CONAMA_OPTIONS, type ConamaOptions } from './judge'

export type SeriesVerdict = 'conforme' | 'nao_conforme' | 'insuficiente' | 'indeterminado' | 'sem_limite'

export type ColiformSeries = {
  ponto: string
  inicio: Date | null
  fim: Date | null
  limite: number | null
  n: number
  dentro: number
  indeterminados: number
  veredito: SeriesVerdict
  motivo: 'menos_de_6_amostras' | 'nao_cobre_o_ano' | 'sem_datas' | 'censurado' | null
}

const DAY = 86_400_000
/** Field work slips, so two months may stretch this far, and the last sample may come this soon after the first. */
const [LONGEST_GAP, SHORTEST_SPAN] = [80 * DAY, 270 * DAY]

function seriesOf(samples: Samples, ponto: string, all: Judgement[]): ColiformSeries {
  const judged = all.filter(({ status }) => status !== 'sem_limite')
  const times = (judged.length > 0 ? judged : all).map(({ row }) => samples.time(row)).sort((a, b) => a - b)
  const count = (wanted: string): number => judged.filter(({ status }) => status === wanted).length
  const [n, dentro, indeterminados] = [times.length, count('ok'), count('indeterminado')]
  const dated = !Number.isNaN(times[0])
  const covers =
    times[n - 1] - times[0] >= SHORTEST_SPAN && !times.some((time, k) => time - times[k - 1] > LONGEST_GAP)
  const decide = (): [SeriesVerdict, ColiformSeries['motivo']] => {
    if (judged.length === 0) return ['sem_limite', null]
    // Replicates of one visit do not make up for a visit that was missed.
    if ((dated ? new Set(times).size : n) < 6) return ['insuficiente', 'menos_de_6_amostras']
    if (samples.has('data') && !covers) return ['insuficiente', dated ? 'nao_cobre_o_ano' : 'sem_datas']
    const caveat = dated ? null : 'sem_datas'
    if (5 * dentro >= 4 * n) return ['conforme', caveat]
    return 5 * (dentro + indeterminados) >= 4 * n ? ['indeterminado', 'censurado'] : ['nao_conforme', caveat]
  }
  const [veredito, motivo] = decide()
  const [inicio, fim] = [times[0], times[n - 1]].map((time) => (dated ? new Date(time) : null))
  return { ponto, inicio, fim, limite: judged[0]?.max ?? null, n, dentro, indeterminados, veredito, motivo }
}

/** For each site, each twelve months from the month of its first sample. */
export function coliformSeries(samples: Samples, findings: Judgement[]): ColiformSeries[] {
  const measured = findings.filter(({ key, status }) => key === 'coliformes' && status !== 'sem_dado')
  if (measured.length > 0 && !samples.has('data'))
    samples.warn(
      "The table has no dates, so each site's coliforms were taken to be one year's samples, at least every two months.",
    )
  const months = new Map<number, number>()
  const monthOf = ({ row }: Judgement): number => {
    const time = samples.time(row)
    if (!months.has(time)) {
      const { year, month } = DateTime.fromMillis(time, { zone: zoneOf(samples.table.timeZone) })
      months.set(time, 12 * year + month)
    }
    return months.get(time)!
  }
  const byRow = new Map(measured.map((finding) => [finding.row, finding]))
  return [...samples.sites([...byRow.keys()])].flatMap(([ponto, rows]) => {
    const inOrder = rows
      .map((row) => byRow.get(row)!)
      .sort((a, b) => (monthOf(a) || Infinity) - (monthOf(b) || Infinity) || 0)
    const years = groupBy(inOrder, (finding) => Math.floor((monthOf(finding) - monthOf(inOrder[0])) / 12))
    return [...years.values()].map((year) => seriesOf(samples, ponto, year))
  })
}

/**
 * The verdict on thermotolerant coliforms for each site and year: at least 80% of at least six samples, taken every
 * two months, must be within the limit.
 */
export function conamaColiforms(table: WaterTable, options: ConamaOptions = {}): Table {
  checkOptions('conamaColiforms', options, CONAMA_OPTIONS)
  const samples = new Samples('conamaColiforms', table)
  return samples.derived(
    coliformSeries(samples, judgementsOf(samples, options, samples.require('coliformes'))),
  )
}
