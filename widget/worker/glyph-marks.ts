import { countInView, markExtremes, type Marks, type Points, type View } from '../../kernel/engine/plot'
import type { Runs } from '../../kernel/engine/series/runs'

/** The same span in columns `pixels` wide. */
export const coarser = (view: View, pixels: number): View => ({
  ...view,
  width: Math.ceil(view.width / pixels),
})

/** Where to put a glyph on some points: on all that have room, and more sparsely along a crowd, which they would bury. */
export function glyphMarks(points: Points, runs: Runs, view: View): Marks {
  const crowded = countInView(points, runs, view) > view.width / 4
  return markExtremes(points, runs, coarser(view, crowded ? 48 : 8))
}
