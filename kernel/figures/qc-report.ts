/** The review report. Its body uses inline styles and images only, so that it also serves as a cell's output. */
import { describeEntry, type Entry } from '../engine/history/entry'
import { engineOf, ObservationRecord } from '../engine/record'
import type { QcScript, QcScriptChecksum, QcScriptHeader } from '../engine/script/format'
import { outlineStep, whenOf } from '../engine/script/outline'
import { scriptOf } from '../engine/script/serialize'
import { counted, formatCount } from '../engine/wording'
import { type Content, type Markup, markup, outputBlock, svgImage } from './markup'
import { type QcTally, shareOf, tallyOf } from './qc-tally'
import { type PictureOptions, recordPicture, titleOf } from './record-picture'
import { summaryOf } from './record-view'

export interface ReportContext {
  title?: string
  /** The script that was replayed, and the header that holds the checksums it recorded. */
  script?: { name: string; header: QcScriptHeader | undefined }
  /** In place of the record's own. */
  warnings?: readonly string[]
}

const WIDTH = 960
/** Each close-up adds up to 30 KB to the page. */
const MOST_CLOSE_UPS = 40
const TEXT = 'text-align:left;vertical-align:top;max-width:none'
const NUMBER = 'text-align:right;vertical-align:top;white-space:nowrap'
const QUIET = 'opacity:0.72'
const BAD = 'color:#d32f2f'

const STYLE = markup`body{font:14px/1.45 system-ui,sans-serif;color:#222;background:#fff;max-width:${WIDTH}px;margin:24px auto;padding:0 16px}
h1{font-size:24px;margin:0 0 4px}h2{font-size:17px;margin:28px 0 8px;break-after:avoid}
table{border-collapse:collapse}th,td{padding:4px 10px;border-bottom:1px solid #e0e0e0;overflow-wrap:break-word}
th{border-bottom-color:#999}tr,figure{break-inside:avoid}`

/** The report as one self-contained page, as a cell's output, and as plain text. */
export function qcReport(
  record: ObservationRecord,
  context: ReportContext = {},
): { page: string; 'text/html': string; 'text/plain': string } {
  const { series, history } = engineOf(record)
  const { title = `Quality control of ${titleOf(record)}`, warnings = record.warnings } = context
  const script = scriptOf(record)
  const tally = tallyOf(series)
  const failed = history.entries.filter(({ error }) => error !== undefined).length
  const verdict = `${counted(history.entries.length, 'step')}${failed > 0 ? `, of which ${formatCount(failed)} failed` : ''}. ${changeSummary(tally)}`
  const origin = [
    record.source && `Data: ${record.source.file.split(/[\\/]/).at(-1)}.`,
    context.script && `Script: ${context.script.name}.`,
    `Report made ${whenOf(script.createdAt, record.timeZone)}.`,
    `All times are in ${record.timeZone}.`,
  ]
  const body = markup`<h1>${title}</h1>
<div style="${QUIET}">${origin.filter(Boolean).join(' ')}</div>
<p><strong style="${failed > 0 && BAD}">${verdict}</strong><br>Result: ${summaryOf(record)}.</p>
${warnings.length > 0 && markup`<h2>Warnings</h2><ul>${warnings.map((warning) => markup`<li>${warning}</li>`)}</ul>`}
<h2>Raw against edited</h2>${overview(record)}
<h2>Points</h2>${tallyTable(tally)}
<h2>Steps</h2>${stepTable(record, script)}
${closeUps(record)}
<h2>Checksums</h2>${checksumTable(script.gaugebook, context.script?.header)}`
  return {
    page: markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head>
<body>${body}</body></html>
`.toString(),
    'text/html': outputBlock(body),
    'text/plain': [title, verdict, `Result: ${summaryOf(record)}.`].join('\n'),
  }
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

/** `numeric` lists the columns that are set to the right. */
function table(heads: string[], numeric: number[], rows: Content[][]): Markup {
  const style = (column: number): string => (numeric.includes(column) ? NUMBER : TEXT)
  return markup`<table style="margin:0;table-layout:auto"><thead><tr>${heads.map((head, k) => markup`<th style="${style(k)}">${head}</th>`)}</tr></thead><tbody>${rows.map(
    (row) => markup`\n<tr>${row.map((cell, k) => markup`<td style="${style(k)}">${cell}</td>`)}</tr>`,
  )}</tbody></table>`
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
  const { entries } = engineOf(record).history
  if (entries.length === 0) return markup`<p>None: this is the raw data.</p>`
  const rows = entries.map((entry, index): Content[] => {
    const { number, isFilter, details, note, by, when } = outlineStep(script, index, record.timeZone)
    const sentence = describeEntry(entry, record.timeZone)
    return [
      number,
      [
        isFilter ? sentence : markup`<strong>${sentence}</strong>`,
        details && !sentence.endsWith(details) && markup`<div style="${QUIET}">${details}</div>`,
        entry.error !== undefined && markup`<div style="${BAD}">${entry.error}</div>`,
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
function closeUps(record: ObservationRecord): Content {
  const { series, history } = engineOf(record)
  const {
    raw,
    rawSpan: [start, end],
  } = series
  const duration = raw.x[end - 1] - raw.x[start]
  const isShort = ({ patch, span }: Entry): boolean => !!patch && !!span && span[1] - span[0] < duration / 2
  const short = [...history.entries.entries()].filter(([, entry]) => isShort(entry))
  if (short.length === 0) return undefined
  const figures = short.slice(0, MOST_CLOSE_UPS).map(([index, entry]) => {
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
