import { countOf } from '../../series/runs'
import type { Selection } from '../../series/selection'
import { counted } from '../../wording'

/** Rearranges a list given in the selection's order into the order of its points. */
export function oneForEach(
  { runs, order, listed }: Selection,
  name: string,
  given: readonly number[],
): readonly number[] {
  const count = listed?.count ?? countOf(runs)
  if (count > 0 && given.length !== count)
    throw new RangeError(
      `${name} has ${counted(given.length, 'item')}, but the selection has ${counted(count)}.`,
    )
  if (listed?.places.some(Number.isNaN))
    throw new RangeError(
      `The data's repeated rows have changed since this step was made, so its ${name} can no longer be matched to points. Enter them again.`,
    )
  if (listed) return listed.places.map((place) => given[place])
  if (!order) return given
  const ascending = new Array<number>(count)
  order.forEach((rank, k) => (ascending[rank] = given[k]))
  return ascending
}
