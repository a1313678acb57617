/** A long table has one column of values, and another that says which variable each row is of. */
import { choices, quote } from '../findings'
import { columnsCalled, wordsOf } from '../layout/column-names'
import { DataRows } from '../layout/data-rows'
import { original } from '../layout/families/gaugebook'
import type { FoundTable } from '../layout/table-with'
import type { ReadColumnsOptions } from '../options'

const VARIABLE = /^(variable|parameter|param|parm|analyte|characteristic)( ?(name|code|cd|id))?$/
const VALUE = /^((data|result)( measure)? ?)?value$|^result$/

/** These may as well name a site or a kind of sample, so they count only where a variable is asked for by name. */
const LOOSE_VARIABLE =
  /^(sensor|channel|measurement|measure|metric|quantity|series|name|type|tag)( (name|type))?$/
const LOOSE_VALUE = /^(reading|measurement|val|wert|messwert|waarde|valor|valeur)$/

/** Each is read in a pass of its own. */
const MOST_VARIABLES = 100

/** One variable of a long table, and the options that read it. */
export interface LongVariable {
  name: string
  wanted?: string
  options: ReadColumnsOptions
}

/** The variables that the options ask for, or undefined if they ask for columns, or the table is not a long one. */
export async function longVariables(
  { sheet, layout, findings }: FoundTable,
  options: ReadColumnsOptions,
): Promise<LongVariable[] | undefined> {
  const wanted = options.columns ?? (options.column === undefined ? [] : [options.column])
  const isColumn = (name: string): boolean => columnsCalled(layout.columns, name).length > 0
  if (wanted !== 'all' && wanted.every(isColumn)) return undefined
  const find = (usual: RegExp, loose: RegExp, but = -1): number =>
    (wanted === 'all' ? [usual] : [usual, loose])
      .map((name) => layout.columns.findIndex((column, k) => k !== but && name.test(wordsOf(column.name))))
      .find((column) => column >= 0) ?? -1
  const value = find(VALUE, LOOSE_VALUE)
  const key = find(VARIABLE, LOOSE_VARIABLE, value)
  if (key < 0 || value < 0) return undefined
  if (Object.keys(options.where ?? {}).some((name) => columnsCalled(layout.columns, name).includes(key)))
    return undefined

  const texts = new Set<string>()
  const rows = new DataRows(sheet, layout, findings.unreported())
  await sheet.scan(
    (row) => {
      if (!rows.passesOver(row) && texts.size <= MOST_VARIABLES) texts.add(row.text(key))
    },
    [key],
  )
  const { name: keyName } = layout.columns[key]
  if (texts.size > MOST_VARIABLES)
    throw new Error(
      `${sheet.file} has more than ${MOST_VARIABLES} variables in ${quote(keyName)}, such as ${choices([...texts].slice(0, 3))}. Read each with readSeries and where.`,
    )
  const variables = [...texts]
    .filter((text) => text !== '' && text !== layout.header[key])
    .map((text) => ({
      name: layout.family?.isExport ? original(layout, text) : text,
      aliases: [],
      options: {
        ...options,
        column: undefined,
        columns: [layout.columns[value].name],
        where: { ...options.where, [keyName]: text },
      },
    }))
  const chosen =
    wanted === 'all'
      ? variables
      : wanted.flatMap((name) =>
          columnsCalled(variables, name)
            .slice(0, 1)
            .map((k) => ({ ...variables[k], wanted: name })),
        )
  return chosen.length > 0 ? chosen : undefined
}
