/** The review report of a station: what concerns all its variables, then the report of each. */
import { DateTime } from 'luxon'
import { engineOf, type ObservationRecord } from '../engine/record'
import { summarisePeriods } from '../engine/summary/periods'
import { zoneOf } from '../engine/time-zone'
import type { Station } from '../station/station'
import { approvalsSection } from './approvals-section'
import { type Content, markup } from './markup'
import { recordSection } from './qc-report'
import { titleOf } from './record-picture'
import { BAD, QUIET, type ReportForms, reportForms, table } from './report-page'
import { stationHeading } from './station-view'

/** One wrong date can add a century of empty months. Past this many, those with no reading at all are left out. */
const MOST_EMPTY_MONTHS = 240

/** By month, as "Jun 2024", the share of its time that has usable readings. */
function completenessOf(record: ObservationRecord): Map<string, { start: number; coverage: number }> {
  const zone = zoneOf(record.timeZone)
  return new Map(
    summarisePeriods(engineOf(record).series, 'month').map((month) => [
      DateTime.fromMillis(month.start, { zone, locale: 'en-US' }).toFormat('MMM yyyy'),
      month,
    ]),
  )
}

/** Rounded down, so that 100% means that nothing is lacking. */
const percent = (share: number): string => `${(Math.floor(share * 1000 + 1e-9) / 10).toFixed(1)}%`

function completenessSection(names: string[], columns: ReturnType<typeof completenessOf>[]): Content {
  const all = [...new Map(columns.flatMap((column) => [...column]))].sort(([, a], [, b]) => a.start - b.start)
  const rows = all.map(([month]) => ({
    month,
    shares: columns.map((column) => column.get(month)?.coverage ?? 0),
  }))
  const filled = rows.filter(({ shares }) => shares.some((share) => share > 0))
  const shown = rows.length - filled.length > MOST_EMPTY_MONTHS ? filled : rows
  return markup`<h2>Completeness by month</h2>
<p style="${QUIET}">The share of each whole month that has readings, after the edits. Missing and rejected points do not count.${shown !== rows && ' Months with no readings are left out.'}</p>
${table(
  ['Month', ...names],
  names.map((_, k) => k + 1),
  shown.map(({ month, shares }) => [month, ...shares.map(percent)]),
)}`
}

export async function stationReport(station: Station, title?: string): Promise<ReportForms> {
  const records = [...station]
  const parts = await Promise.all(
    records.map((record) =>
      engineOf(record).history.read(() => ({
        name: titleOf(record),
        months: completenessOf(record),
        ...recordSection(record, { among: records.length }),
      })),
    ),
  )
  const heading = `${stationHeading(station)}.`
  return reportForms(
    title ?? `Quality control of ${station.name ?? 'a station'}`,
    markup`<div style="${QUIET};margin-bottom:12px">${heading}</div>
${table(
  ['Variable', 'What was done'],
  [],
  parts.map(({ name, verdict, isInDoubt }) => [
    name,
    markup`<span style="${isInDoubt && BAD}">${verdict}</span>`,
  ]),
)}
${completenessSection(
  station.names,
  parts.map(({ months }) => months),
)}
${approvalsSection(records)}
${parts.map(({ name, body }) => markup`<h1 style="margin-top:48px;break-before:page">${name}</h1>\n${body}`)}`,
    [heading, ...parts.map(({ name, verdict }) => `${name}: ${verdict}`)],
  )
}
