import { ObservationRecord } from '../../engine/record'
import { Station } from '../../station/station'

/** Node sees little of a record's memory, so it has to be told to collect: at once after this many points… */
const MANY_POINTS = 4_000_000
/** …and a little later after this many. */
const SOME_POINTS = 100_000
const COLLECT_MS = 1000

function pointsIn(value: object): number {
  if (value instanceof Station) return [...value].reduce((sum, record) => sum + pointsIn(record), 0)
  return value instanceof ObservationRecord ? value.rawData.datetimes.length : 0
}

/** The objects that Python holds, by number. Each sending is counted, so that a release cannot cross one. */
export class Handles {
  private readonly held = new Map<number, { value: object; count: number }>()
  private readonly numbers = new WeakMap<object, number>()
  private last = 0
  private freedPoints = 0
  private collection: NodeJS.Timeout | undefined

  hold(value: object): number {
    const handle = this.numbers.get(value) ?? ++this.last
    this.numbers.set(value, handle)
    this.held.set(handle, { value, count: (this.held.get(handle)?.count ?? 0) + 1 })
    return handle
  }

  numberOf(value: object): number | undefined {
    return this.numbers.get(value)
  }

  get(handle: number): object {
    return this.held.get(handle)!.value
  }

  release(handle: number): void {
    const entry = this.held.get(handle)!
    if (--entry.count > 0) return
    this.held.delete(handle)
    const points = pointsIn(entry.value)
    if (points === 0 || (this.freedPoints += points) < SOME_POINTS) return
    clearTimeout(this.collection)
    this.collection = setTimeout(() => this.collect(), this.freedPoints < MANY_POINTS ? COLLECT_MS : 0)
  }

  private collect(): void {
    this.freedPoints = 0
    globalThis.gc?.()
  }
}
