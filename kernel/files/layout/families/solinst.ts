import { looseName } from '../column-names'
import type { Family } from '../layout'

/** Levelogger CSV: above the header, each channel's name has its 'UNIT:' on the next line. */
export const solinst: Family = {
  name: 'Solinst',
  matches: ({ preamble }) => preamble.some((line) => /^Serial[_ ]number:?$|^Serial_number:/i.test(line)),
  refine({ preamble, columns }) {
    for (const [index, line] of preamble.entries()) {
      // Older software puts the unit on a line of its own.
      const unit = /^Unit$/i.test(line) ? preamble[index + 1] : /^UNIT:[\s,]*(\S.*)$/i.exec(line)?.[1]
      const channel = preamble.slice(0, index).findLast(Boolean) ?? ''
      const column = columns.find(({ name }) => looseName(name) === looseName(channel))
      if (unit && column) column.unit = unit
    }
  },
}
