import { findFirstGreaterOrEqual, findLastLessOrEqual } from '../binary-search'

/** A span of time that someone has signed off, and that later edits skip. */
export interface Approval {
  /** Epoch milliseconds. Both ends are included. */
  readonly from: number
  readonly to: number
  /** The id of the step that approved it. */
  readonly stepId: string
  readonly author?: string
  readonly note?: string
  /** When that step was made, in ISO 8601. */
  readonly createdAt: string
}

/** In time order. One may start at the instant at which another ends, but they overlap no further. */
export type Approvals = readonly Approval[]

/** Where the new approval overlaps older ones, it takes their place. */
export const withApproval = (approvals: Approvals, added: Approval): Approvals => [
  ...approvals
    .filter(({ from }) => from < added.from)
    .map((older) => ({ ...older, to: Math.min(older.to, added.from) })),
  added,
  ...approvals
    .filter(({ to }) => to > added.to)
    .map((older) => ({ ...older, from: Math.max(older.from, added.to) })),
]

/** What is left of an approval that is cut into ends at the nearest of `times` outside the cut. */
export function withoutSpan(approvals: Approvals, from: number, to: number, times: Float64Array): Approvals {
  const before = times[findFirstGreaterOrEqual(times, from) - 1]
  const after = times[findLastLessOrEqual(times, to) + 1]
  return approvals.flatMap((approval) =>
    approval.to < from || approval.from > to
      ? approval
      : [
          ...(before >= approval.from ? [{ ...approval, to: before }] : []),
          ...(after <= approval.to ? [{ ...approval, from: after }] : []),
        ],
  )
}

/** The approval that covers a time, if any does. */
export function approvalAt(approvals: Approvals, time: number): Approval | undefined {
  let [low, high] = [0, approvals.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (approvals[middle].to < time) low = middle + 1
    else high = middle
  }
  return approvals[low]?.from <= time ? approvals[low] : undefined
}
