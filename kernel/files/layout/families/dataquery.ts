import { splitQualifiers, unguard } from '../../writers/export-format'
import { headerIndex, qualifiersIn, type Family } from '../layout'

/** The long table of `gaugebook fetch` and nwd-dq. Other files' quality columns are not CWMS codes. */
export const dataquery: Family = {
  name: 'Dataquery table',
  matches: (layout) => [/^value$/i, /^quality$/i, /^tsid$/i].every((name) => headerIndex(layout, name) >= 0),
  valueColumn: (layout) => headerIndex(layout, /^value$/i),
  companions: (layout) => ({
    quality: headerIndex(layout, /^quality$/i),
    qualifiers: qualifiersIn(layout, /^qualifiers$/i, (text) =>
      splitQualifiers(layout.typed ? text : unguard(text)),
    ),
  }),
}
