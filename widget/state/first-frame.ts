import type { EditorModel } from '../sync/editor-model'
import { titleOfSeries } from '../wording'
import type { Frame } from '../worker/frame-types'

/** The kernel's picture of the series, shown while its points are on their way to the worker. */
export function firstFrame(model: EditorModel): Frame {
  const [info] = model.status.series
  const { span, line } = model.firstPicture
  return {
    revision: 'first picture',
    changes: 0,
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
