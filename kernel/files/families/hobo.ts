import type { Family } from '../layout'

const SERIALS = /\s*\((?:LGR S\/N|SEN S\/N|LBL)\b.*\)$/i

/** Onset's HOBOware ('Temp, °F (LGR S/N: 1)') and HOBOconnect ('Temperature (W-DO 1), °C'). */
export const hobo: Family = {
  name: 'HOBO',
  matches: ({ preamble, header }) =>
    preamble.some((line) => /^Plot Title:/i.test(line)) ||
    header.some((name) => SERIALS.test(name)) ||
    (header[0] === '#' && /^Date[- ]Time\b/i.test(header[1] ?? '')),
  refine({ columns }) {
    for (const column of columns) {
      const label = column.name.replace(SERIALS, '')
      const [, stem, unit] = /^(.*?)\s*,\s*([^,]+)$/.exec(label) ?? []
      if (unit && !/^(GMT|UTC)/i.test(unit)) column.unit = unit
      column.aliases.push(label, ...(stem ? [stem, stem.replace(/\s*\(.*\)$/, '')] : []))
    }
  },
}
