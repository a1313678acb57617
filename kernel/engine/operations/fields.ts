import { isList, quoted } from '../wording'
import { refuse, within } from './parameters'

export type FieldChecks<T> = { readonly [K in keyof T]-?: (value: unknown) => T[K] }

/** Checks an object field by field. Null counts as absent, and an unknown key is an error, since it may be a typo. */
export function checkFields<T>(
  value: unknown,
  checks: FieldChecks<T>,
  required: readonly (keyof T)[] = [],
): T {
  const names = Object.keys(checks) as (keyof T & string)[]
  if (typeof value !== 'object' || value === null || isList(value)) return refuse('an object', value)
  const stranger = Object.keys(value).find((key) => !Object.hasOwn(checks, key))
  if (stranger !== undefined)
    throw new RangeError(`has ${quoted(stranger)}, which is not one of ${names.join(', ')}.`)
  const checked: Partial<T> = {}
  for (const name of names) {
    const given = (value as T)[name]
    if (given != null) checked[name] = within(name, () => checks[name](given))
    else if (required.includes(name)) throw new RangeError(`needs ${name}.`)
  }
  return checked as T
}
