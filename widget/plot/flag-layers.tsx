import type { FlagKind, FlagMarks } from '../worker/flags'
import { marksLayer, type PlotLayer } from './layer'

/** Each kind has a shape of its own, so that none is told from another by colour alone. */
const SHAPES: Record<FlagKind, string> = {
  qualified: 'v-7l5 2-5 2',
  protected: 'm-5-5h10v10h-10z',
  'marked missing': 'm-4.5-3h9l-4.5 8z',
  questionable: 'm0-5l4.5 8h-9z',
  rejected: 'm-3 3a4.25 4.25 0 1 1 6-6a4.25 4.25 0 1 1-6 6l6-6',
}

export const FLAG_LAYERS: PlotLayer[] = (Object.keys(SHAPES) as FlagKind[]).map((kind) =>
  marksLayer(
    kind,
    `gb-${kind.replace(' ', '-')}`,
    { glyph: SHAPES[kind] },
    (frame) => (frame.layers.flags as FlagMarks | undefined)?.[kind],
  ),
)
