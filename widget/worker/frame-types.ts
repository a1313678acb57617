import type { Method } from '../../kernel/engine/operations'
import type { Marks, Summary } from '../../kernel/engine/plot'
import type { CorrectedPeriod } from '../../kernel/engine/visits/rating'
import type { Span } from '../plot/scale'

/** A step as a form makes it. */
export interface Draft {
  method: Method
  args: readonly unknown[]
  /** The other series to make it in, in place of those that share the selection. */
  others?: readonly number[]
  /** A rule covers only the data now loaded, unless this lets it act on later data too. */
  alsoFuture?: boolean
}

/** How new points meet the selection. */
export type Combine = 'replace' | 'add' | 'subtract'

/** A period between field visits, as the plot draws it. */
export type DrawnPeriod = Pick<CorrectedPeriod, 'from' | 'to' | 'rating'> & { corrections: string }

export interface FrameRequest {
  /** The whole record, if not given. */
  span?: Span
  /** Pixel columns. */
  width: number
  /** Indices of the context series to leave out. */
  hidden: number[]
  /** Whether the whole record is that of all the series, as in a station, and not only of the one being edited. */
  spansAll?: boolean
  /** An edit to show without applying it. */
  preview?: Draft
}

export interface ContextPane {
  series: number
  title: string
  line: Summary
  approvals: readonly Span[]
  /** Its points that an edit of the selection would take too. */
  selected?: Marks
}

/** What an edit would do, or why it cannot be done. */
export interface Preview {
  sentence: string
  failed: boolean
  /** Where changed and added points would be. */
  line?: Summary
  after?: Marks
  removed?: Marks
  /** What would be approved after it, by the index of each series in which it changes that. */
  approvals?: Record<number, readonly Span[] | undefined>
  /** The periods between field visits that it would correct. */
  periods?: DrawnPeriod[]
}

/** Everything one picture of the plot needs. Its size depends on the width in pixels, not on the record. */
export interface Frame {
  /** Differs whenever any of the series does. */
  revision: string
  /** How many of the worker's changes it shows. */
  changes: number
  span: Span
  whole: Span
  /** The index of the series being edited. */
  series: number
  title: string
  zone: string
  line: Summary
  overview: Summary
  context: ContextPane[]
  approvals: readonly Span[]
  /** The raw line, where it differs from `line`. */
  raw?: Pick<Summary, 'x' | 'y'>
  selected?: Marks
  /** The selection across the whole record, for the overview. */
  selectedOverall?: Marks
  /** Changed, added and deleted points across the whole record, for the overview. */
  editedOverall?: Marks[]
  /** The stretches of `line` that have changed. */
  changedLine?: Pick<Summary, 'x' | 'y'>
  changed?: Marks
  added?: Marks
  deleted?: Marks
  preview?: Preview
  /** What each entry of `FRAME_LAYERS` computed. */
  layers: Record<string, unknown>
}
