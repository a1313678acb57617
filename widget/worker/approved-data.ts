import { approvalAt } from '../../kernel/engine/series/approvals'
import { formatChecksum, sumPoints } from '../../kernel/engine/series/checksum'
import { oneRun, subtract } from '../../kernel/engine/series/runs'
import type { Series } from '../../kernel/engine/series/series'
import { formatSpan } from '../../kernel/engine/time'
import { formatMoment } from '../wording'

/**
 * The engine keeps new edits out of an approved span, but a change to an earlier step would still reach it. This notes
 * what is approved now, and returns a check that throws if any of it has changed or lost its approval.
 */
export function watchApproved(series: Series, name = 'the series'): () => void {
  const { approvals } = series
  const digests = (): string[] => {
    const approved = series.approvedRuns()
    return approvals.map(({ from, to }) => {
      const span = series.indexSpan([from, to])
      const stands = subtract(oneRun(...span), approved).length === 0
      return stands ? formatChecksum(sumPoints(series.columns, series.qualifiers.hashes, ...span)) : ''
    })
  }
  const before = digests()
  return () => {
    const moved = approvals[digests().findIndex((digest, k) => digest !== before[k])]
    if (!moved) return
    const span = formatSpan(moved.from, moved.to, series.settings.timeZone)
    throw new Error(`Nothing was changed, since ${name} is approved for ${span}. Unapprove that span first.`)
  }
}

/** Who approved a point, for its tooltip. */
export function approvalLines({ series }: { series: Series }, index: number): string[] {
  const approval = approvalAt(series.approvals, series.columns.x[index])
  if (!approval) return []
  const { author, createdAt, note } = approval
  const made = Date.parse(createdAt)
  const when = Number.isFinite(made) ? ` on ${formatMoment(made, series.settings.timeZone).slice(0, 10)}` : ''
  return [`Approved${author ? ` by ${author}` : ''}${when}${note ? `: “${note}”` : ''}`]
}
