import { formatCount } from '../wording'
import { hashText } from './hash'

/** The ids live in a Uint16Array. */
const MAX_SETS = 65_536

/** The mark of a point whose verdict a person has withdrawn. It equals no validity bit. */
export const NO_VERDICT = 1

/**
 * The distinct sets of qualifiers in a series, so that a point stores one small id. Ids depend on the order in
 * which sets were first seen; only the sets themselves mean the same in two copies of a series.
 *
 * An id also stands for the verdict that a person last gave the point, since a CWMS code cannot tell that from a
 * test's. Kept here, it moves with its point and is undone with its step. So two ids may have equal sets.
 */
export class QualifierSets {
  readonly sets: (readonly string[])[] = [Object.freeze([])]
  /** Each set's contribution to the checksum. */
  readonly hashes: number[] = [0]
  /** For each id: a validity bit, `NO_VERDICT`, or 0 if nobody has marked the point. */
  readonly marks: number[] = [0]
  private readonly ids = new Map<string, number>([['0[]', 0]])

  idOf(qualifiers: readonly string[], mark = 0): number {
    if (qualifiers.length === 0 && mark === 0) return 0
    const set = [...new Set(qualifiers)].sort()
    const key = JSON.stringify(set)
    let id = this.ids.get(mark + key)
    if (id === undefined) {
      id = this.sets.length
      if (id === MAX_SETS)
        throw new RangeError(
          `A record holds at most ${formatCount(MAX_SETS - 1)} different sets of qualifiers.`,
        )
      this.sets.push(Object.freeze(set))
      this.hashes.push(set.length > 0 ? hashText(key) : 0)
      this.marks.push(mark)
      this.ids.set(mark + key, id)
    }
    return id
  }
}
