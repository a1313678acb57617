import type { ObservationRecord } from '../engine'
import { cadenceOf } from '../engine/plot/cadence'
import { formatTime } from '../engine/time'
import { counted, formatCount, messageOf } from '../engine/wording'
import { DataRows } from './layout/data-rows'
import { Findings } from './findings'
import type { Layout } from './layout/layout'
import { withSheet } from './disk.node'
import type { ReadSeriesOptions } from './options'
import { Sections } from './layout/sections'
import { recordOf } from './records/raw-series'
import { planOf, readPlanned } from './records/read-columns'
import type { Sheet } from './bytes/sheet'
import { alignedText, printable } from './table-display'
import { tableWith } from './layout/table-with'
import { looksLikeDate } from './times/date-text'
import {
  columnsUsed,
  dateColumns,
  findTimeColumns,
  guessTimeColumns,
  type TimeColumns,
} from './times/time-columns'
import { valueColumns } from './values/value-column'
import { ValueReader } from './values/value-reader'

const GAPS_LISTED = 5

const UNITS: [name: string, ms: number][] = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
]

/** '15 min', '2 d 3 h 30 min', '0.5 s'. */
function durationText(ms: number): string {
  const parts: string[] = []
  for (const [name, size] of UNITS) {
    if (ms >= size) parts.push(`${formatCount(Math.floor(ms / size))} ${name}`)
    ms %= size
  }
  return [...parts, ...(ms > 0 ? [`${ms / 1000} s`] : [])].join(' ')
}

function timeFacts({ dataX, timeZone }: ObservationRecord): string[][] {
  const times = dataX as Float64Array
  if (times.length === 0) return []
  const at = (index: number): string => formatTime(times[index], timeZone)
  const span = ['Span', `${at(0)} to ${at(times.length - 1)} (${timeZone})`]
  const { step, gap } = cadenceOf(times)
  if (step === 0) return [span]
  const stepTo = (index: number): number => times[index] - times[index - 1]
  let [regular, gaps] = [0, 0]
  const longest: number[] = []
  for (let i = 1; i < times.length; i++) {
    if (stepTo(i) === step) regular++
    if (stepTo(i) <= gap) continue
    gaps++
    longest.push(i)
    longest.sort((a, b) => stepTo(b) - stepTo(a)).splice(GAPS_LISTED)
  }
  const share = Math.floor((1000 * regular) / (times.length - 1)) / 10
  return [
    span,
    ['Cadence', `${durationText(step)} (${share}% of steps)`],
    [
      'Gaps',
      `${gaps === 0 ? 'none' : formatCount(gaps)} longer than ${durationText(gap)}${gaps > GAPS_LISTED ? '; the longest:' : ''}`,
    ],
    ...longest.map((index) => ['', `${at(index - 1)} to ${at(index)} (${durationText(stepTo(index))})`]),
  ]
}

/** One pass over every column. What is odd in the file is left for the reading of the series to report. */
async function columnFacts(
  sheet: Sheet,
  layout: Layout,
  time: TimeColumns | undefined,
  options: ReadSeriesOptions,
): Promise<{ rows: number; text: string }> {
  const unreported = new Findings(sheet)
  const times = new Set([...dateColumns(layout), ...(time ? columnsUsed(time) : [])])
  const noData = options.noDataValue ?? layout.noDataValue ?? -9999
  const tallies = []
  for (const [column, { name, unit }] of layout.columns.entries()) {
    const reader = times.has(column)
      ? undefined
      : await ValueReader.open(sheet, layout, column, options.decimalMark, unreported).catch(() => undefined)
    tallies.push({
      column,
      name,
      unit,
      reader,
      numbers: 0,
      texts: 0,
      missing: 0,
      lowest: Infinity,
      highest: -Infinity,
    })
  }
  const data = new DataRows(sheet, layout, unreported)
  const read = tallies.filter(({ reader }) => reader)
  let rows = 0
  const sections = time && new Sections(layout, time.date, [time.date], unreported)
  const isDated = (text: string): boolean => /^-?\d/.test(text) || looksLikeDate(text)
  await sheet.scan((stored) => {
    if (data.passesOver(stored)) return
    const row = sections?.view(stored) ?? stored
    if (sections && !isDated(row.text(time.date))) return void sections.begins(stored)
    if (data.isFiller(stored)) return
    rows++
    for (const tally of read) {
      const value = tally.reader!.read(row, tally.column)
      if (Number.isNaN(value) || value === noData) tally[tally.reader!.text ? 'texts' : 'missing']++
      else
        [tally.numbers, tally.lowest, tally.highest] = [
          tally.numbers + 1,
          Math.min(tally.lowest, value),
          Math.max(tally.highest, value),
        ]
    }
  })
  const lines = tallies.map(
    ({ column, name, unit = '', reader, numbers, texts, missing, lowest, highest }) => {
      const kind = times.has(column)
        ? 'time'
        : !reader
          ? 'numbers, decimal mark unclear'
          : numbers > 0
            ? 'numbers'
            : texts > 0
              ? 'text'
              : 'empty'
      const range = [lowest, highest].map((value) => String(Number(value.toPrecision(9))))
      return [
        name,
        times.has(column) ? '' : unit,
        kind,
        ...(numbers > 0 ? [formatCount(missing + texts), ...range] : ['', '', '']),
      ]
    },
  )
  return {
    rows,
    text: alignedText(
      [['Column', 'Unit', 'Holds', 'Missing', 'Lowest', 'Highest'], ...lines],
      [false, false, false, true, true, true],
    ),
  }
}

/**
 * What a file is and holds, as text for a terminal. If its series cannot be read, the report has what is known
 * so far, and `problem` says why.
 */
export function inspectFile(
  file: string,
  options: ReadSeriesOptions,
): Promise<{ report: string; warnings: string[]; problem?: string }> {
  return withSheet(file, options, async (whole) => {
    const { sheet, layout, findings } = await tableWith(whole, options)
    const time =
      (options.timeColumn ?? options.timeFormat) === undefined
        ? guessTimeColumns(layout)
        : findTimeColumns(sheet, layout, options)
    const usual = layout.family?.valueColumn?.(layout) ?? -1
    const column = options.column ?? layout.columns[usual < 0 ? valueColumns(layout, time)[0] : usual]?.name
    const columns = await columnFacts(sheet, layout, time, options)
    let record: ObservationRecord | undefined
    let problem: string | undefined
    if (time || options.column !== undefined)
      try {
        const plan = planOf({ sheet, layout, findings }, { ...options, column })
        record = recordOf((await readPlanned(plan, options)).series[0], options, { file })
      } catch (error) {
        problem = messageOf(error)
      }
    const facts = [
      ['File', file],
      ['Format', layout.family ? `${layout.family.name} (${sheet.container})` : sheet.container],
      ['Rows', formatCount(record?.dataX.length ?? columns.rows)],
      [
        'Times',
        time
          ? columnsUsed(time)
              .map((index) => layout.columns[index].name)
              .join(' + ')
          : 'no column of dates',
      ],
      ...(record
        ? [
            [
              'Series',
              `${record.name} (${counted(record.dataY.filter((value) => !Number.isNaN(value) && value !== record.noDataValue).length, 'value')})`,
            ],
            ...timeFacts(record),
          ]
        : []),
    ]
    const warnings = (record?.warnings ?? findings.warnings()).map((warning) =>
      printable(warning.slice(file.length + 2)),
    )
    return { report: `${alignedText(facts)}\n\n${columns.text}`, warnings, problem }
  })
}
