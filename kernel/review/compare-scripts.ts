import * as v from 'valibot'
import { checkOptions } from '../engine/check-options'
import { outputBlock } from '../engine/markup'
import { rawCopyOf } from '../engine/raw-copy'
import { engineOf, ObservationRecord } from '../engine/record'
import { applyScript } from '../engine/script/apply'
import type { QcScript } from '../engine/script/format'
import { scriptOf } from '../engine/script/serialize'
import { showing, type Shown } from '../engine/script/showing'
import { counted, formatCount, messageOf } from '../engine/wording'
import { chartPicture } from '../figures/charts/chart-picture'
import { type Figure, figureOf } from '../figures/charts/figure'
import { markup, svgImage } from '../figures/markup'
import { readScript } from '../files/script-files'
import { Table } from '../files/table'
import { tableBundle } from '../files/table-display'
import { comparisonChart } from './comparison-chart'
import { type DifferingPoint, differingPoints, spansOf } from './differing-spans'

/** Someone's work: a script, the path of a script file, or a record whose history is taken. */
export type ComparedScript = QcScript | string | ObservationRecord

/** Options of `compareScripts`. */
export interface CompareOptions {
  /** What to call the two. Default: `['mine', 'theirs']`. */
  names?: readonly [string, string]
  /** Values that are at most this far apart count as the same. Default: only rounding error. */
  tolerance?: number
}

/** Where two scripts give different results. As a cell's last value it shows its plot and its table. */
export interface ScriptComparison {
  /** How many points differ, in value, time, presence, verdict or qualifiers. */
  readonly count: number
  /** A row for each span: `from`, `to`, `points`, what each script made of them, and the `largest` difference. */
  readonly table: Table
  /** The plot, which shown by itself can be zoomed. */
  readonly figure: Figure
  /** The steps that failed, and other doubts about either replay. */
  readonly warnings: readonly string[]
}

const COLUMNS = ['from', 'to', 'points', 'largest']
const NAMES = 'two different names, other than from, to, points and largest'
const OPTIONS = {
  names: v.pipe(
    v.strictTuple([v.string(NAMES), v.string(NAMES)], NAMES),
    v.check((names) => new Set([...COLUMNS, ...names]).size === COLUMNS.length + 2, NAMES),
  ),
  tolerance: v.pipe(v.number('a number'), v.minValue(0, '0 or more')),
}

async function scriptIn(given: ComparedScript): Promise<QcScript | string> {
  if (given instanceof ObservationRecord) return engineOf(given).history.read(() => scriptOf(given))
  return typeof given === 'string' && !given.trimStart().startsWith('{') ? readScript(given) : given
}

function largestOf(span: DifferingPoint[]): number | null {
  const amounts = span.map(({ values }) => values[0] - values[1]).filter((amount) => !Number.isNaN(amount))
  return amounts.length > 0 ? amounts.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)) : null
}

/**
 * Replays two scripts on a record's raw data, and shows where the results differ. The record is left as it is.
 * @example await compareScripts(cond, 'mine.qc.json', 'model.qc.json')
 */
export async function compareScripts(
  record: ObservationRecord,
  mine: ComparedScript,
  theirs: ComparedScript,
  options: CompareOptions = {},
): Promise<ScriptComparison> {
  const { chosenWindow } = engineOf(record)
  checkOptions('compareScripts', options, OPTIONS)
  const { names = ['mine', 'theirs'] as const, tolerance = 0 } = options
  const results = [rawCopyOf(record), rawCopyOf(record)]
  const warnings: string[] = []
  for (const [k, given] of [mine, theirs].entries()) {
    try {
      if (chosenWindow) await results[k].applyWindow(...chosenWindow)
      const report = await applyScript(results[k], await scriptIn(given))
      const failures = results[k].doubts.map(({ message }) => message)
      warnings.push(...[...new Set([...failures, ...report.warnings])].map((text) => `${names[k]}: ${text}`))
    } catch (cause) {
      throw new Error(`compareScripts, ${names[k]}: ${messageOf(cause)}`, { cause })
    }
  }
  const points = differingPoints(engineOf(results[0]).series, engineOf(results[1]).series, tolerance)
  const spans = spansOf(points)
  const table = new Table(
    spans.map((span) => ({
      from: new Date(span[0].time),
      to: new Date(span[span.length - 1].time),
      points: span.length,
      [names[0]]: span[0].states[0],
      [names[1]]: span[0].states[1],
      largest: largestOf(span),
    })),
    {
      columns: COLUMNS.toSpliced(3, 0, ...names),
      units: record.unit ? { largest: record.unit } : {},
      timeZone: record.timeZone,
    },
  )
  const chart = comparisonChart(results, names, spans)
  const summary =
    points.length === 0
      ? 'The two results are the same.'
      : `The results differ at ${formatCount(points.length)} of ${counted(record.rawData.datetimes.length)}, in ${counted(spans.length, 'span')}.`
  const show = (): Shown => {
    const listed = spans.length > 0 ? tableBundle(table, 4) : { 'text/html': '', 'text/plain': '' }
    const above = markup`<p><strong>${summary}</strong></p>${warnings.map((text) => markup`<p>${text}</p>`)}${svgImage(chartPicture(chart), chart.title)}`
    return {
      'text/html': outputBlock(above) + listed['text/html'],
      'text/plain': [summary, ...warnings, listed['text/plain']].join('\n').trimEnd(),
    }
  }
  return showing(
    { count: points.length, table, figure: figureOf(chart), warnings },
    show,
    () => show()['text/plain'],
  )
}
