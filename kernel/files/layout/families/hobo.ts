import { halfWidth } from '../../bytes/decode-text'
import type { Family } from '../layout'

const SERIALS = /\s*\((?:LGR S\/N|SEN S\/N|LBL)\b.*\)$/i
/** 'Water Level (M-WL04 2:2-4), meters, Mill Creek': the sensor, the unit, and the user's label. */
const HOBOLINK = /^(.*? \([^()]*\d:\d[^()]*\)), *([^,]+),/

/** Onset's HOBOware ('Temp, °F (LGR S/N: 1)') and HOBOconnect ('Temperature (W-DO 1), °C'). */
export const hobo: Family = {
  name: 'HOBO',
  matches: ({ preamble, header }) =>
    preamble.some((line) => /^Plot Title:/i.test(line)) ||
    header.some((name) => SERIALS.test(name) || HOBOLINK.test(name) || /^Date Time, GMT/i.test(name)) ||
    (header[0] === '#' && /^Date[- ]Time\b/i.test(header[1] ?? '')),
  refine({ columns }) {
    for (const column of columns) {
      const label = halfWidth(column.name).replace(SERIALS, '')
      const [, stem, unit] = HOBOLINK.exec(label) ?? /^(.*?)\s*,\s*([^,]+)$/.exec(label) ?? []
      // HOBOmobile writes °F as (*F).
      if (unit && !/^(GMT|UTC)/i.test(unit))
        column.unit = unit.replace(/^\((.*)\)$/, '$1').replace(/^\*(?=[CF]$)/, '°')
      column.aliases.push(label, ...(stem ? [stem, stem.replace(/\s*\(.*\)$|\.$/, '')] : []))
      column.aliases.push(...column.aliases.map((alias) => alias.replace(/^Ch: ?\d+ - /i, '')))
    }
  },
}
