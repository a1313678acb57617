import type { ObservationRecord } from '../engine/record'
import { whenOf } from '../engine/script/outline'
import { formatSpan } from '../engine/time'
import { type Markup, markup } from './markup'
import { table } from './report-page'

/** Who approved what, as it stands now. An approval that several variables share is one row. */
export function approvalsSection(records: readonly ObservationRecord[]): Markup {
  const [{ timeZone }] = records
  const rows = new Map<string, { from: number; cells: string[]; names: Set<string | undefined> }>()
  for (const { approvals, name } of records)
    for (const { from, to, author = 'Not recorded', note = '', createdAt } of approvals) {
      const cells = [formatSpan(from, to, timeZone), author, whenOf(createdAt, timeZone), note]
      const key = JSON.stringify([from, to, author, note])
      if (!rows.has(key)) rows.set(key, { from, cells, names: new Set() })
      rows.get(key)!.names.add(name)
    }
  if (rows.size === 0) return markup`<h2>Approvals</h2><p>Nothing has been approved.</p>`
  const isStation = records.length > 1
  return markup`<h2>Approvals</h2>${table(
    ['Span', 'By', 'When', 'Note', ...(isStation ? ['Variables'] : [])],
    [],
    [...rows.values()]
      .sort((a, b) => a.from - b.from)
      .map(({ cells, names }) => [
        ...cells,
        ...(isStation ? [names.size === records.length ? 'All' : [...names].join(', ')] : []),
      ]),
  )}`
}
