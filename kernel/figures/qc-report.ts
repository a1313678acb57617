/** The review report of one record. */
import { describeEntry, type Entry } from '../engine/history/entry'
import { groupSteps } from '../engine/history/numbering'
import { engineOf, ObservationRecord } from '../engine/record'
import type { QcScript, QcScriptChecksum, QcScriptHeader } from '../engine/script/format'
import { outlineStep, whenOf } from '../engine/script/outline'
import { scriptOf } from '../engine/script/serialize'
import { counted, formatCount } from '../engine/wording'
import { approvalsSection } from './approvals-section'
import { type Content, type Markup, markup, svgImage } from './markup'
import { type QcTally, shareOf, tallyOf } from './qc-tally'
import { type PictureOptions, recordPicture, titleOf } from './record-picture'
import { otherDoubts, summaryOf } from './record-view'
import { BAD, QUIET, type ReportForms, reportForms, table, WIDTH } from './report-page'

export interface ReportContext {
  title?: string
  /** The script that was replayed, and the header that holds the checksums it recorded. */
  script?: { name: string; header: QcScriptHeader | undefined }
  /** In place of the record's own. */
  warnings?: readonly string[]
  /** For one of a station's variables, whose approvals are listed together: how many variables there are. */
  among?: number
}

/** Each close-up adds up to 30 KB to the page. */
const MOST_CLOSE_UPS = 40

export function qcReport(record: ObservationRecord, context: ReportContext = {}): ReportForms {
  const { verdict, body } = recordSection(record, context)
  const { title = `Quality control of ${titleOf(record)}` } = context
  return reportForms(title, body, [verdict, `Result: ${summaryOf(record)}.`])
}

/** All that a report says of one record, and the sentence that sums it up. */
export function recordSection(
  record: ObservationRecord,
  context: ReportContext,
): { verdict: string; isInDoubt: boolean; body: Markup } {
  const { series } = engineOf(record)
  const { among } = context
  const doubts = otherDoubts(record)
  const warnings = (context.warnings ?? record.warnings).filter((text) => !doubts.includes(text))
  const script = scriptOf(record)
  const tally = tallyOf(series)
  const steps = mainEntries(record)
  const failed = steps.filter(({ error }) => error !== undefined).length
  const verdict = `${counted(steps.length, 'step')}${failed > 0 ? `, of which ${formatCount(failed)} failed` : ''}. ${doubts.length > 0 ? 'The result is in doubt. ' : ''}${changeSummary(tally)}`
  const isInDoubt = failed + doubts.length > 0
  const origin = [
    record.derivedFrom ?? sourceSentence(record),
    context.script && `Script: ${context.script.name}.`,
    `Report made ${whenOf(script.createdAt, record.timeZone)}.`,
    `All times are in ${record.timeZone}.`,
  ]
  const body = markup`<div style="${QUIET}">${origin.filter(Boolean).join(' ')}</div>
<p><strong style="${isInDoubt && BAD}">${verdict}</strong><br>Result: ${summaryOf(record)}.</p>
${doubts.length > 0 && markup`<h2>Doubts</h2><ul>${doubts.map((doubt) => markup`<li>${doubt}</li>`)}</ul>`}
${warnings.length > 0 && markup`<h2>Warnings</h2><ul>${warnings.map((warning) => markup`<li>${warning}</li>`)}</ul>`}
<h2>Raw against edited</h2>${overview(record)}
<h2>Points</h2>${tallyTable(tally)}
${!among && series.approvals.length > 0 && approvalsSection([record])}
<h2>Steps</h2>${stepTable(record, script)}
${closeUps(record, Math.ceil(MOST_CLOSE_UPS / Math.sqrt(among ?? 1)))}
<h2>Checksums</h2>${checksumTable(script.gaugebook, context.script?.header)}`
  return { verdict, isInDoubt, body }
}

/** An entry for each step: that of its edit, or of a filter that has none. */
function mainEntries(record: ObservationRecord): Entry[] {
  const listed = engineOf(record).history.entries.map((entry) => ({ method: entry.step.method, entry }))
  return groupSteps(listed).map((step) => step[step.length - 1].entry)
}

function sourceSentence({ source }: ObservationRecord): string | undefined {
  const files = source?.downloads ?? (source ? [source] : [])
  const names = files.map(({ file }) => file.split(/[\\/]/).at(-1))
  if (names.length > 2)
    return `Data: ${counted(names.length, 'download')}, from ${names[0]} to ${names.at(-1)}.`
  return source && `Data: ${names.join(' and ')}.`
}

function changeSummary({ raw, edited, unchanged, added, missingInEdited }: QcTally): string {
  const ofAll = (part: number, whole: number): string =>
    formatCount(part) + (whole > 0 ? ` (${shareOf(part, whole)})` : '')
  return `Of ${counted(raw, 'raw point')}, ${ofAll(raw - unchanged, raw)} changed, moved or deleted; ${formatCount(added)} added; ${ofAll(missingInEdited, edited)} missing in the result.`
}

function figure(record: ObservationRecord, options: PictureOptions, caption: string): Markup {
  return markup`<figure style="display:inline-block;vertical-align:top;margin:0 0 12px;width:${options.width}px;max-width:100%">${svgImage(recordPicture(record, options), caption)}<figcaption style="${QUIET};padding:0 12px">${caption}</figcaption></figure>`
}

function overview(record: ObservationRecord): Content {
  const { raw, rawSpan } = engineOf(record).series
  const { name, unit, timeZone, noDataValue } = record
  const untouched = new ObservationRecord(
    { datetimes: raw.x.subarray(...rawSpan), dataValues: raw.y.subarray(...rawSpan) },
    { name, unit, timeZone, noDataValue },
  )
  return [
    figure(
      record,
      { width: WIDTH, height: 320, raw: true },
      'Edited, with the raw data behind it. The scale fits the edited values.',
    ),
    figure(untouched, { width: WIDTH, height: 180 }, 'Raw, on a scale that fits all of it.'),
  ]
}

function tallyTable(tally: QcTally): Markup {
  const row = (label: string, count: number, of: 'raw' | 'edited'): Content[] => [
    label,
    formatCount(count),
    shareOf(count, tally[of]),
    `of the ${counted(tally[of], `${of} point`)}`,
  ]
  return table(
    ['', 'Points', 'Share', ''],
    [1, 2],
    [
      row('Value unchanged', tally.unchanged, 'raw'),
      row('Value changed', tally.changed, 'raw'),
      row('Moved in time', tally.moved, 'raw'),
      row('Deleted', tally.deleted, 'raw'),
      row('Added', tally.added, 'edited'),
      row('Flagged, with the value unchanged', tally.flagged, 'raw'),
      row('Missing before', tally.missingInRaw, 'raw'),
      row('Missing after', tally.missingInEdited, 'edited'),
    ],
  )
}

function stepTable(record: ObservationRecord, script: QcScript): Markup {
  const [entries, steps] = [mainEntries(record), groupSteps(script.operations)]
  if (entries.length === 0) return markup`<p>None: this is the raw data.</p>`
  const rows = entries.map((entry, index): Content[] => {
    const { number, isFilter, details, note, by, when, error } = outlineStep(
      script,
      steps[index],
      index + 1,
      record.timeZone,
    )
    const sentence = describeEntry(entry, record.timeZone)
    return [
      number,
      [
        isFilter ? sentence : markup`<strong>${sentence}</strong>`,
        details && !sentence.endsWith(details) && markup`<div style="${QUIET}">${details}</div>`,
        error !== undefined && markup`<div style="${BAD}">${error}</div>`,
      ],
      formatCount(entry.affected),
      markup`<span style="white-space:pre-wrap">${note}</span>`,
      markup`<div style="min-width:4em">${by}</div>`,
      markup`<span style="white-space:nowrap">${when}</span>`,
    ]
  })
  return table(['Step', 'What it did', 'Points', 'Note', 'By', 'When'], [0, 2], rows)
}

/** Pictures of the edits that are too short to see in the overview. */
function closeUps(record: ObservationRecord, most: number): Content {
  const { series } = engineOf(record)
  const {
    raw,
    rawSpan: [start, end],
  } = series
  const duration = raw.x[end - 1] - raw.x[start]
  const isShort = ({ patch, span }: Entry): boolean => !!patch && !!span && span[1] - span[0] < duration / 2
  const short = [...mainEntries(record).entries()].filter(([, entry]) => isShort(entry))
  if (short.length === 0) return undefined
  const figures = short.slice(0, most).map(([index, entry]) => {
    const [from, to] = entry.span ?? [0, 0]
    const room = Math.max((to - from) / 2, Math.min(duration / 4, (48 * duration) / (end - start)))
    const options = { width: WIDTH / 2, height: 190, raw: true, span: { from: from - room, to: to + room } }
    return figure(record, options, `Step ${index + 1}. ${describeEntry(entry, record.timeZone)}`)
  })
  const rest = short.length - figures.length
  return markup`<h2>Close-ups</h2><p style="${QUIET}">The final result against the raw data, around each edit${rest > 0 && ` but the last ${formatCount(rest)}`}.</p><div>${figures}</div>`
}

function checksumTable(now: QcScriptHeader | undefined, recorded: QcScriptHeader | undefined): Markup {
  const against = (ours?: QcScriptChecksum, theirs?: QcScriptChecksum): Content => {
    if (!theirs) return 'None recorded'
    if (ours?.count === theirs.count && ours.checksum === theirs.checksum) return 'Matches'
    return markup`<strong style="${BAD}">Differs:</strong> ${counted(theirs.count)}, <code>${theirs.checksum}</code>`
  }
  const rows = (['source', 'result'] as const).map((part) => [
    part === 'source' ? 'Source' : 'Result',
    formatCount(now?.[part]?.count ?? 0),
    markup`<code>${now?.[part]?.checksum}</code>`,
    ...(recorded ? [against(now?.[part], recorded[part])] : []),
  ])
  return markup`${table(['', 'Points', 'Checksum', ...(recorded ? ['In the script'] : [])], [1], rows)}
<p style="${QUIET}">A checksum covers times, values, quality codes and qualifiers. Dialect: ${now?.dialect}. No-data value: ${now?.noDataValue ?? 'none'}.</p>`
}
