import { statedZone } from '../../times/zone-names'
import type { Family } from '../layout'

/** The Dutch weather service. Each column has a line above the table, and many count in tenths. */
export const knmi: Family = {
  name: 'KNMI',
  matches: ({ header }) => header[0] === 'STN' && header[1] === 'YYYYMMDD',
  refine(layout) {
    layout.zone ??= { ...statedZone('UTC'), custom: "KNMI's" }
    for (const column of layout.columns.slice(2)) {
      const legend =
        layout.preamble.find((line) => /^[#\s]*(\w+)\s*[=:]/.exec(line)?.[1] === column.name) ?? ''
      const tenths = [...legend.matchAll(/\(in (0\.1 [^)]*)\)/g)].at(-1)?.[1]
      const trace = /-1 (?:for|voor) (<[^)]*)/.exec(legend)?.[1]
      if (tenths)
        column.remark = `the file gives ${column.name} in ${tenths}${trace ? `, with -1 for ${trace}` : ''}. The values were not converted.`
    }
  },
}
