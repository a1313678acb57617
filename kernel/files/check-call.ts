import * as v from 'valibot'
import { checkOptions, type OptionSchemas } from '../engine/check-options'

const name = v.string('a name in quotes')

const LINE = 'a whole number, counting from 1'
const line = v.pipe(v.number(LINE), v.integer(LINE), v.minValue(1, LINE))

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label))
  } catch {
    return false
  }
}

export const TABLE_OPTIONS = {
  timeZone: v.string("text such as 'America/Denver' or '-07:00'"),
  dayFirst: v.boolean('true or false'),
  decimalMark: v.picklist(['.', ','], "'.' or ','"),
  sheet: v.union([name, v.number()], "a sheet's name or position"),
  delimiter: v.pipe(
    v.string('one character'),
    v.regex(/^[^\w"\r\n\u0080-\uffff]$/, "one character, such as ';' or '\\t'"),
  ),
  encoding: v.pipe(name, v.check(isEncoding, "an encoding's name, such as 'shift_jis' or 'windows-1251'")),
  headerLine: line,
  firstDataLine: line,
  names: v.pipe(v.array(name, 'a list of names'), v.nonEmpty('a list of names')),
  timeFormat: v.string("text such as '%d/%m/%Y %H:%M'"),
}

export const SERIES_OPTIONS = {
  column: name,
  timeColumn: v.union([name, v.strictTuple([name, name])], 'a name, or a pair of names'),
  ...TABLE_OPTIONS,
  flagColumn: v.union([name, v.array(name), v.literal(false)], 'a name, a list of names or false'),
  noDataValue: v.union([v.number(), v.nan()], 'a number'),
  unit: v.string('text'),
  where: v.record(
    v.string(),
    v.union([v.string(), v.number()], 'made of text and numbers'),
    "an object such as { site: 'A' }",
  ),
  overlap: v.picklist(['first', 'last', 'error'], "'first', 'last' or 'error'"),
  author: v.string('text'),
  dialect: v.literal('qc-utils', "'qc-utils'"),
}

export function checkCall(caller: string, file: unknown, options: unknown, schemas: OptionSchemas): void {
  if (typeof file !== 'string' || file === '')
    throw new TypeError(`${caller}: the path must be text, such as 'site.csv'.`)
  checkOptions(caller, options, schemas)
}
