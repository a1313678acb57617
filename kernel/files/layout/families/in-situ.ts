import type { Family } from '../layout'

/** Win-Situ and VuSitu: 'Temperature (°C) (676038)' is a quantity, its unit and the sensor's serial number. */
export const inSitu: Family = {
  name: 'In-Situ',
  matches: ({ preamble }) =>
    preamble.some((line) => /^(Log File|Location|Instrument|Device) Properties$/i.test(line)),
  refine({ columns }) {
    for (const column of columns) {
      const [, label, stem, unit] =
        /^((.*?)\s*\(([^()]*[^()\d][^()]*)\))(?:\s*\(\d+\))?$/.exec(column.name) ?? []
      if (!unit) continue
      column.unit = unit
      column.aliases.push(label, stem)
    }
  },
}
