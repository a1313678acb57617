import * as v from 'valibot'
import { checkOptions } from '../../engine/check-options'
import type { Table, TableRow } from '../../files/table'
import { NUMBER_OPTIONS, type NumberOptions, Wording } from '../language'
import { emptyColumn } from '../samples/column-table'
import { readingText, Samples, type WaterTable } from '../samples/samples'
import { judgeAll, type Judgement, judgementsOf, readingOf, regulatedKeys } from './judgements'
import { breaks, CONAMA_OPTIONS, type ConamaOptions, type Verdict } from './judge'

/** Options of `conamaReport`. */
export interface ConamaReportOptions extends ConamaOptions, NumberOptions {
  /** Leaves out what is within its limits, has none, or is undecided. Default: true. */
  onlyViolations?: boolean
  /** Writes the numbers as text. Default: false. */
  pretty?: boolean
}

export const flag = v.boolean('true or false')

/** Null unless the resolution is met or broken by this sample alone. */
const isOk = (finding: Verdict): boolean | null =>
  finding.status === 'ok' ? true : breaks(finding) && !finding.reason ? false : null

const SUFFIXES = ['_ok', '_status', '__lim_min', '__lim_max', '__delta', '__motivo']

/**
 * Adds, for each column p that CONAMA 357/2005 limits, `p_ok`, `p_status`, `p__lim_min`, `p__lim_max`, `p__delta` and
 * `p__motivo`. `p_ok` is null for a value that is missing, undecided or has no limit, and for one high coliform count.
 * @example conamaCheck(samples, { classe: 2, ambiente: 'lotico' })
 */
export function conamaCheck(table: WaterTable, options: ConamaOptions = {}): Table {
  checkOptions('conamaCheck', options, CONAMA_OPTIONS)
  const samples = new Samples('conamaCheck', table)
  const keys = regulatedKeys(samples, options)
  const columns = keys.map(() => SUFFIXES.map(() => emptyColumn(samples.table.length)))
  judgeAll(samples, options, keys, (verdict, row, k) => {
    const { status, min, max, delta, reason } = verdict
    const cells = [isOk(verdict), status, min, max, delta, reason]
    for (let c = 0; c < cells.length; c++) columns[k][c][row] = cells[c]
  })
  return samples.with(
    new Map(keys.flatMap((key, k) => SUFFIXES.map((suffix, c) => [key + suffix, columns[k][c]]))),
  )
}

function summaryOf(samples: Samples, findings: Judgement[], words?: Wording): Table {
  const labels = ['rio', 'ponto', 'data'].filter((key) => samples.has(key))
  const rows = findings.map((finding): TableRow => {
    const { row, key, status, min, max, delta, reason } = finding
    const reading = readingOf(samples, finding)
    const pretty = words && {
      valor: readingText(reading, (value) => (reading.qualifier ? words.exact(value) : words.number(value))),
      lim_min: min === null ? null : words.exact(min),
      lim_max: max === null ? null : words.exact(max),
      delta: delta === null ? null : words.signed(delta),
    }
    return {
      ...Object.fromEntries(labels.map((label) => [label, samples.cell(row, label)])),
      ...{
        parametro: key,
        valor: reading.qualifier ? (reading.limit ?? null) : reading.value,
        valor_qualifier: reading.qualifier ?? null,
      },
      ...{ lim_min: min, lim_max: max, status, ok: isOk(finding), delta, motivo: reason, ...pretty },
    }
  })
  const censored =
    !words && findings.some((finding) => readingOf(samples, finding).qualifier) ? ['valor_qualifier'] : []
  return samples.derived(rows, [
    ...labels,
    'parametro',
    ...censored,
    'valor',
    'lim_min',
    'lim_max',
    'status',
    'ok',
    'delta',
    'motivo',
  ])
}

/** One row for each sample and limited parameter: `parametro`, `valor`, `lim_min`, `lim_max`, `status`, `ok`, `delta`, `motivo`. */
export function conamaSummary(table: WaterTable, options: ConamaOptions = {}): Table {
  checkOptions('conamaSummary', options, CONAMA_OPTIONS)
  const samples = new Samples('conamaSummary', table)
  return summaryOf(samples, judgementsOf(samples, options))
}

/** The summary sorted by parameter, and by default only what is outside its limits. */
export function conamaReport(table: WaterTable, options: ConamaReportOptions = {}): Table {
  checkOptions('conamaReport', options, {
    ...CONAMA_OPTIONS,
    onlyViolations: flag,
    pretty: flag,
    ...NUMBER_OPTIONS,
  })
  const samples = new Samples('conamaReport', table)
  const findings = judgementsOf(samples, options).filter(
    (finding) => options.onlyViolations === false || breaks(finding),
  )
  findings.sort((a, b) => a.key.localeCompare(b.key, 'en'))
  return summaryOf(samples, findings, options.pretty ? new Wording(options) : undefined)
}
