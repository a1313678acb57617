import type { Marks, View } from '../../kernel/engine/plot'
import { NO_RUNS, RunsBuilder, union } from '../../kernel/engine/series/runs'
import type { Span } from '../plot/scale'
import { glyphMarks } from './glyph-marks'
import type { Workspace } from './workspace'

/** Where a replay differs. The spans show it even where the points have gone. */
export interface DoubtedPoints {
  spans: Span[]
  marks: Marks
}

const MOST_SPANS = 2000

export function doubtedPoints({ replica, series, points }: Workspace, view: View): DoubtedPoints | undefined {
  const doubts = replica.doubts
  if (doubts.length === 0) return undefined
  const runs = doubts.reduce((sum, { spans }) => {
    const builder = new RunsBuilder()
    for (const span of spans) builder.add(...series.indexSpan(span))
    return union(sum, builder.finish())
  }, NO_RUNS)
  const spans = doubts
    .flatMap(({ spans }) => spans)
    .filter(([from, to]) => to >= view.from && from <= view.to)
  return {
    spans: spans.slice(0, MOST_SPANS).map(([from, to]) => ({ from, to })),
    marks: glyphMarks(points, runs, view),
  }
}
