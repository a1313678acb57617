import { formatCount } from '../wording'
import { hashText } from './hash'

/** The ids live in a Uint16Array. */
const MAX_SETS = 65_536

/**
 * The distinct sets of qualifiers in a series, so that a point stores one small id. Ids depend on the order in
 * which sets were first seen; only the sets themselves mean the same in two copies of a series.
 */
export class QualifierSets {
  readonly sets: (readonly string[])[] = [Object.freeze([])]
  /** Each set's contribution to the checksum. */
  readonly hashes: number[] = [0]
  private readonly ids = new Map<string, number>([['[]', 0]])

  idOf(qualifiers: readonly string[]): number {
    if (qualifiers.length === 0) return 0
    const set = [...new Set(qualifiers)].sort()
    const key = JSON.stringify(set)
    let id = this.ids.get(key)
    if (id === undefined) {
      id = this.sets.length
      if (id === MAX_SETS)
        throw new RangeError(
          `A record holds at most ${formatCount(MAX_SETS - 1)} different sets of qualifiers.`,
        )
      this.sets.push(Object.freeze(set))
      this.hashes.push(hashText(key))
      this.ids.set(key, id)
    }
    return id
  }
}
