import { describeEntry, type Entry } from '../../kernel/engine/history/entry'
import { nearestPoint, type Pointer } from '../../kernel/engine/plot'
import { ADDED } from '../../kernel/engine/series/rows'
import { contains, oneRun, type Runs } from '../../kernel/engine/series/runs'
import { counted } from '../../kernel/engine/wording'
import { formatMoment, formatValue } from '../wording'
import type { Workspace } from './workspace'
import { mapThrough, writtenBy } from './map-through'
import { approvalLines } from './approved-data'
import { flagLines } from './flags'
import { bylineOf } from './history-rows'
import { visitLines } from './visits'

/** What hovering over a point tells. All of it is plain text. */
export interface Tooltip {
  time: number
  /** NaN if it is missing. */
  value: number
  heading: string
  lines: string[]
}

/** More to tell of a point that is in the series, given its index. */
const TOOLTIP_LINES: ((workspace: Workspace, index: number) => string[])[] = [
  flagLines,
  visitLines,
  approvalLines,
]

const MOST_STEPS_TOLD = 4

export function valueText({ series, record }: Workspace, value: number): string {
  if (series.isMissing(value) || value === series.settings.noDataValue)
    return Number.isNaN(value) ? 'missing' : `missing (${formatValue(value)})`
  return `${formatValue(value)} ${record.unit ?? ''}`.trim()
}

function nthOf(runs: Runs, place: number): number {
  let r = 0
  for (; place >= runs[r + 1] - runs[r]; r += 2) place -= runs[r + 1] - runs[r]
  return runs[r] + place
}

/** The entries that touched a point, oldest first, found by walking it back through their patches. A deleted one has no index. */
function entriesOf(entries: readonly Entry[], index: number | undefined, source: number): Entry[] {
  const found: Entry[] = []
  for (const entry of entries.toReversed()) {
    const { patch } = entry
    // Only the approval that stands is told, on a line of its own.
    if (!patch || entry.step.method === 'APPROVE') continue
    const written = index !== undefined && contains(writtenBy(patch), index)
    if (patch.kind === 'rewrite' || (index !== undefined && !written)) {
      if (written) found.push(entry)
      else if (index !== undefined) index = mapThrough(oneRun(index, index + 1), patch)[0]
      continue
    }
    const place = source === ADDED ? -1 : patch.rows.source.indexOf(source)
    if (written || place >= 0) found.push(entry)
    index = place < 0 ? undefined : nthOf(patch.insert, place)
  }
  return found.reverse()
}

function stepLines({ history, zone }: Workspace, index: number | undefined, source: number): string[] {
  const entries = entriesOf(history.entries, index, source)
  const earlier = entries.length - MOST_STEPS_TOLD
  const lines = entries.slice(-MOST_STEPS_TOLD).flatMap((entry) => {
    const { note } = entry.step
    const sentence = describeEntry({ ...entry, span: undefined }, zone)
    return [`${sentence} (${bylineOf(entry.step, zone)})`, ...(note ? [`“${note}”`] : [])]
  })
  return earlier > 0 ? [`${counted(earlier, 'earlier step')}, then:`, ...lines] : lines
}

/** The tooltip of the point nearest the pointer, be it in the series or deleted from it. */
export function tooltip(workspace: Workspace, pointer: Pointer): Tooltip | undefined {
  const { series, differences, zone } = workspace
  const { raw, columns } = series
  const drawnAt = (value: number): number => (series.isMissing(series.stored(value)) ? NaN : value)
  const present = nearestPoint(workspace.points, oneRun(0, series.length), pointer)
  const deleted = nearestPoint(workspace.rawPointsAt(differences.deleted), differences.deleted, pointer, true)
  if (deleted && deleted.distance < (present?.distance ?? Infinity)) {
    const j = deleted.index
    const lines = [`Raw value ${valueText(workspace, raw.y[j])}`, ...stepLines(workspace, undefined, j)]
    return { time: raw.x[j], value: drawnAt(raw.y[j]), heading: 'Deleted', lines }
  }
  if (!present) return undefined

  const i = present.index
  const j = columns.source[i]
  const lines = j === ADDED ? ['Added: not in the raw data'] : []
  if (contains(differences.changed, i))
    lines.push(
      `Raw value ${valueText(workspace, raw.y[j])}${raw.x[j] === columns.x[i] ? '' : `, at ${formatMoment(raw.x[j], zone)}`}`,
    )
  lines.push(...stepLines(workspace, i, j), ...TOOLTIP_LINES.flatMap((tell) => tell(workspace, i)))
  return {
    time: columns.x[i],
    value: drawnAt(columns.y[i]),
    heading: valueText(workspace, columns.y[i]),
    lines,
  }
}
