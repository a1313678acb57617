import { textsOf, type Sheet } from '../bytes/sheet'
import { looksLikeDate } from '../times/date-text'
import { looksLikeNumber } from '../values/number-text'
import { isUnit } from './column-names'

/**
 * A workbook's header in which merged cells name groups of columns, such as Temperature over Min and Max.
 * `found` is either of its rows. Gives the index of the lower, the joined names, and each row's own.
 */
export function twoRowHeader(
  { head, merged = [] }: Sheet,
  found: number,
): { lower: number; names: string[]; parts: string[][] } | undefined {
  for (const upper of [found - 1, found]) {
    const [above, below] = [head[upper], head[upper + 1]]
    if (!above || below?.line !== above.line + 1) continue
    // A title begins at the left edge, over the times.
    const groups = merged.filter(({ top, left, right }) => top === above.line && left > 0 && right > left)
    const own = textsOf(below)
    if (groups.length === 0 || own.some((text) => looksLikeNumber(text) || looksLikeDate(text))) continue
    const parts = Array.from({ length: Math.max(above.length, own.length) }, (_, column) => {
      const group = groups.find(({ left, right }) => left <= column && column <= right)
      return [...new Set([above.text(group?.left ?? column), own[column]])].filter(Boolean)
    })
    const names = parts.map(([first = '', second]) =>
      second ? `${first} ${isUnit(second) && !/^ph$/i.test(second) ? `(${second})` : second}` : first,
    )
    return { lower: upper + 1, names, parts }
  }
  return undefined
}
