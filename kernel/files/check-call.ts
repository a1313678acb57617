import * as v from 'valibot'

const name = v.string('a name in quotes')

export const TABLE_OPTIONS = {
  timeZone: v.string("text such as 'America/Denver' or '-07:00'"),
  dayFirst: v.boolean('true or false'),
  decimalMark: v.picklist(['.', ','], "'.' or ','"),
  sheet: v.union([name, v.number()], "a sheet's name or position"),
}

export const SERIES_OPTIONS = {
  column: name,
  timeColumn: v.union([name, v.strictTuple([name, name])], 'a name, or a pair of names'),
  ...TABLE_OPTIONS,
  noDataValue: v.union([v.number(), v.nan()], 'a number'),
  unit: v.string('text'),
  where: v.record(
    v.string(),
    v.union([v.string(), v.number()], 'made of text and numbers'),
    "an object such as { site: 'A' }",
  ),
  dialect: v.literal('qc-utils', "'qc-utils'"),
}

export function checkCall(
  caller: string,
  file: unknown,
  options: unknown,
  schemas: Record<string, v.GenericSchema>,
): void {
  if (typeof file !== 'string' || file === '')
    throw new TypeError(`${caller}: the path must be text, such as 'site.csv'.`)
  checkOptions(caller, options, schemas)
}

/** Refuses a misspelt option too: ignoring `timezone` would shift every time without a word. */
export function checkOptions(
  caller: string,
  options: unknown,
  schemas: Record<string, v.GenericSchema>,
): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new TypeError(
      `${caller}: the options must be an object, such as { ${Object.keys(schemas)[0]}: … }.`,
    )
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue
    if (!Object.hasOwn(schemas, key))
      throw new TypeError(
        `${caller} has no option "${key}". Its options are ${Object.keys(schemas).join(', ')}.`,
      )
    const [issue] = v.safeParse(schemas[key], value).issues ?? []
    if (issue) throw new TypeError(`${caller}: ${key} must be ${issue.message}, not ${issue.received}.`)
  }
}
