import {
  Cause,
  editedCode,
  FAILED_TESTS,
  isEstimate,
  RANGE,
  repaired,
  Replacement,
  Validity,
  validityOf,
} from '../../quality-code'
import { approvalAt } from '../../series/approvals'
import type { QualifierSets } from '../../series/qualifier-sets'
import { ADDED, allocateRows } from '../../series/rows'
import { filterRuns, fromAscending, toIndices, union } from '../../series/runs'
import type { Edit } from '../operation'
import { deletedWithin } from './deleted-within'
import { ESTIMATED_FROM } from './fill-from'
import { placeRows } from './place-rows'
import { withoutLocked } from './locks'

const RESTORED = { cause: Cause.RESTORED, replacement: Replacement.EXPLICIT }

const isDoubt = (validity: number): boolean => validity > Validity.OKAY

/**
 * The verdict on a raw value that is put back. An edit calls its own value okay, which says nothing of the raw one, so
 * any doubt on record stands. `mark` is the verdict that a person last gave the point.
 */
function restoredVerdict(code: number, mark: number, rawCode: number): number {
  const present = validityOf(code)
  if (present === Validity.QUESTIONABLE || present === Validity.REJECTED) return present
  if (isDoubt(mark) || (mark === Validity.OKAY && !isEstimate(code))) return mark
  if (isDoubt(validityOf(rawCode))) return validityOf(rawCode)
  return code & ~rawCode & FAILED_TESTS ? Validity.QUESTIONABLE : validityOf(rawCode)
}

function restoredCode(code: number, mark: number, rawCode: number, isMissing: boolean): number {
  const edited = editedCode(code, RESTORED, isMissing)
  if (isMissing) return edited
  return (edited & ~Validity.MASK) | restoredVerdict(code, mark, rawCode) | (repaired(rawCode) & RANGE)
}

/** A reading that is put back is no longer an estimate from a neighbour. */
function unestimated(qualifiers: QualifierSets, id: number): number {
  const kept = qualifiers.sets[id].filter((text) => !text.startsWith(ESTIMATED_FROM))
  return kept.length === qualifiers.sets[id].length ? id : qualifiers.idOf(kept, qualifiers.marks[id])
}

/** Gives the selected points their raw times and values. Added ones go, and points deleted from among them return. */
export const restoreRaw: Edit<[]> = {
  kind: 'edit',
  label: 'Restore to raw',
  doc: 'puts back raw times and values, removes added points, and returns points deleted from among those selected',
  menu: 'Values',
  needsSelection: true,
  extension: true,
  parameters: [],
  methods: [
    {
      name: 'restore',
      doc: 'Puts the raw times and values back.',
    },
  ],
  plan({ series, selection }) {
    const { raw, columns } = series
    const { x, y, source } = columns
    const { runs, warnings } = withoutLocked(series, selection.runs)
    const isMisplaced = (i: number): boolean =>
      x[i] === x[i - 1] && (source[i - 1] === ADDED || source[i - 1] > source[i])
    const deleted = deletedWithin(series, selection.runs).filter(
      (j) => !approvalAt(series.approvals, raw.x[j]),
    )
    const edited = filterRuns(runs, (i) => {
      const j = source[i]
      return j === ADDED || x[i] !== raw.x[j] || !Object.is(y[i], series.stored(raw.y[j])) || isMisplaced(i)
    })
    // Points that share a time go back together, so that they regain their order.
    const times = new Set([...deleted, ...toIndices(edited).map((i) => source[i])].map((j) => raw.x[j]))
    const changed = union(
      edited,
      filterRuns(runs, (i) => times.has(x[i])),
    )
    // Each returning point, as its raw index and its present index, or -1 if it was deleted.
    const returning = [
      ...deleted.map((j) => [j, -1]),
      ...toIndices(changed).map((i) => [source[i], i]),
    ].filter(([j]) => j !== ADDED)
    const rows = allocateRows(returning.length)
    returning
      .sort(([a], [b]) => a - b)
      .forEach(([j, i], k) => {
        const rawCode = raw.quality?.[j] ?? 0
        const [code, mark] =
          i < 0 ? [rawCode, 0] : [columns.quality[i], series.qualifiers.marks[columns.tags[i]]]
        rows.x[k] = raw.x[j]
        rows.y[k] = series.stored(raw.y[j])
        rows.quality[k] = restoredCode(code, mark, rawCode, series.isMissing(rows.y[k]))
        rows.tags[k] = i < 0 ? (raw.tags?.[j] ?? 0) : unestimated(series.qualifiers, columns.tags[i])
        rows.source[k] = j
      })
    const result = placeRows(series, changed, rows)
    const readings = union(series.readingsAt(runs), fromAscending(Uint32Array.from(deleted).sort()))
    return { ...result, outcome: { readings }, warnings: [...warnings, ...result.warnings] }
  },
  describe: (points) => `Restored ${points} to raw`,
}
