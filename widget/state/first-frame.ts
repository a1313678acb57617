import type { Picture } from '../../kernel/engine/plot'
import type { EditorModel } from '../sync/editor-model'
import { titleOfSeries } from '../wording'
import type { Frame } from '../worker/frame-types'

/** The kernel's picture of the series, shown while its points are on their way to the worker. */
export function firstFrame(model: EditorModel): Frame | undefined {
  const picture = model.firstPicture as Picture | undefined
  const [info] = model.status.series
  if (!picture || !info) return undefined
  const { span, line } = picture
  return {
    revision: 'first picture',
    span,
    whole: span,
    title: titleOfSeries(info, 0),
    zone: info.timeZone,
    line,
    overview: line,
    context: [],
    layers: {},
  }
}
