import { statedZone } from '../../times/zone-names'
import type { Family } from '../layout'

/** Columns in which 99 is a possible reading: directions, pressures, percentages, radiation and the like. */
const REACHES_99 =
  /^(WD|WDIR|MWD|G?DIR|DIR\d+|SwD|WWD|PRES|BAR|RH|O2%|TURB|EH|DEPTH|DEP\d+|SPD\d+|HEIGHT|GTIME|\w*RAD\d?)$/i
const REACHES_999 = /^(PRES|BAR|DEPTH|DEP\d+|HEIGHT|GTIME|\w*RAD\d?)$/i

/** The National Data Buoy Center's text files. A missing reading is MM, or as many nines as its column is wide. */
export const ndbc: Family = {
  name: 'NDBC',
  matches: ({ header }) =>
    /^(YY|YYYY) MM DD hh /.test(header.join(' ')) &&
    header.some((name) => /^(WD|WDIR|WVHT|OTMP|HEIGHT|SRAD1|DEP01)$/.test(name)),
  refine(layout) {
    layout.zone ??= { ...statedZone('UTC'), custom: "NDBC's" }
    for (const column of layout.columns)
      column.noDataNumbers = [
        9999,
        ...(REACHES_999.test(column.name) ? [] : [999]),
        ...(REACHES_99.test(column.name) ? [] : [99]),
      ]
  },
  nothing: 'MM',
}
