/** The check of a public function's options. */
import * as v from 'valibot'
import { quoted } from './wording'

/** A schema for each option. Its message ends the sentence "NAME must be …". */
export type OptionSchemas = Readonly<Record<string, v.GenericSchema>>

export const TEXT = v.string('text')
export const FLAG = v.boolean('true or false')
/** For an option whose value is checked where it is used, as a time is with the zone at hand. */
export const CHECKED_LATER = v.unknown()

/** Refuses a misspelt option too: ignoring `timezone` would shift every time without a word. */
export function checkOptions(caller: string, options: unknown, schemas: OptionSchemas): void {
  const names = Object.keys(schemas)
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new TypeError(
      `${caller}: the options must be an object, such as { ${names[0]}: … }, not ${quoted(options)}.`,
    )
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue
    if (!Object.hasOwn(schemas, key))
      throw new TypeError(`${caller} has no option ${quoted(key)}. Its options are ${names.join(', ')}.`)
    const [issue] = v.safeParse(schemas[key], value).issues ?? []
    if (issue) throw new TypeError(`${caller}: ${key} must be ${issue.message}, not ${issue.received}.`)
  }
}
