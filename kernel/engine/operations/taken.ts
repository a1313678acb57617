/** An argument that holds what a step took from another record, so that its script replays alone. */
import { unpackNumbers } from '../series/packed-numbers'
import type { Series } from '../series/series'
import { formatSpan, isTime } from '../time'
import { isList } from '../wording'
import { checkFields, type FieldChecks } from './fields'
import { type Lender, type Parameter, refuse } from './parameters'

/** An `ObservationRecord`, as another record's step sees it. */
export interface OtherRecord {
  readonly name: string | undefined
  readonly rawData: object
}

export interface Taken {
  /** The other record's name. */
  readonly name: string
}

export const checkText = (value: unknown): string =>
  typeof value === 'string' ? value : refuse('text', value)

export function checkPacked(value: unknown): string {
  unpackNumbers(checkText(value))
  return value as string
}

export function checkPackedTimes(value: unknown): string {
  if (unpackNumbers(checkText(value)).every((time, k, all) => isTime(time) && !(time < all[k - 1])))
    return value as string
  throw new RangeError('must hold times, in order.')
}

/** Columns of one length. */
export function unpackColumns(...texts: string[]): Float64Array[] {
  const columns = texts.map(unpackNumbers)
  if (columns.every(({ length }) => length === columns[0].length)) return columns
  throw new RangeError('What it took from the other record is damaged: its columns differ in length.')
}

function refuseApart(own: Series, other: Series, name: string): void {
  const [ours, theirs] = [own, other].map(({ columns: { x } }) => [x[0], x[x.length - 1]] as const)
  if (other.length === 0) throw new RangeError(`${name} has no points.`)
  if (own.length === 0 || (ours[0] <= theirs[1] && theirs[0] <= ours[1])) return
  const { timeZone } = own.settings
  throw new RangeError(
    `The two records never overlap: this one runs from ${formatSpan(...ours, timeZone)}, and ${name} from ${formatSpan(...theirs, timeZone)} (${timeZone}).`,
  )
}

interface TakenDeclaration<T> {
  readonly name: string
  readonly label: string
  readonly lender: 'record' | 'selection'
  readonly fields: FieldChecks<Omit<T, 'name'>>
  readonly take: (own: Lender, other: Lender) => Omit<T, 'name'>
}

export function taken<T extends Taken>({
  fields,
  take,
  lender,
  ...names
}: TakenDeclaration<T>): Parameter<T> {
  const checks = { name: checkText, ...fields } as FieldChecks<T>
  const expected = lender === 'record' ? 'another record' : 'a selection, such as other.select.below(5)'
  return {
    ...names,
    kind: 'taken',
    lender,
    take(own, other) {
      const name = other.name ?? 'the other record'
      refuseApart(own.series, other.series, name)
      return { name, ...take(own, other) } as T
    },
    check(value) {
      if (value instanceof Promise)
        throw new RangeError(`must be ${expected}, not a promise. Put await before the call that made it.`)
      if (
        typeof value !== 'object' ||
        value === null ||
        isList(value) ||
        'dataX' in value ||
        'count' in value
      )
        refuse(expected, value)
      return checkFields(value, checks, Object.keys(checks) as (keyof T)[])
    },
  }
}
