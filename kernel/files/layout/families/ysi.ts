import type { Family } from '../layout'

/** YSI's KorEXO and handhelds. A unit ends each name ('SpCond µS/cm'), which the general reading finds. */
export const ysi: Family = {
  name: 'YSI EXO',
  matches: ({ preamble, header }) =>
    preamble.some((line) => /^(Kor\w* (MEASUREMENT|Export)|Model, Submodel)/i.test(line)) ||
    header.some((name) => /^Time \(Fract\. Sec\)$/i.test(name)),
}
