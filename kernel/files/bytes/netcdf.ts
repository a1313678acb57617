import { choices, quote } from '../findings'
import { LIMITS } from '../limits'
import { countedTimes } from '../times/counted-times'
import { wholeDocument, type ByteSource } from './byte-source'
import { damagedFile } from './damaged-file'
import { classicVariables, countOf, withHdfVariables, type Variable } from './netcdf-variables'
import { CellRow, readHead, Stamp, type ColumnFacts, type Sheet, type StoredCell } from './sheet'
import { float32Decimal } from './typed-cells'

/** A variable with more series than this is a grid or a spectrum. */
const MOST_SERIES = 200

interface NetcdfColumn extends ColumnFacts {
  name: string
  variable: Variable
  /** Its place among the variable's other dimensions. */
  place: number
  cell(row: number): StoredCell
}

/** A complaint about what the file holds, and not about its bytes. */
class NoSeries extends Error {}

const text = (attribute: unknown): string => (typeof attribute === 'string' ? attribute.trim() : '')
const numbers = (attribute: string | number[] | undefined): number[] =>
  typeof attribute === 'string' ? [Number(attribute || NaN)] : (attribute ?? [])

/** The variable whose units are a time since a date. Of several, the one that CF's conventions mark as the time. */
function timeVariable(file: string, variables: Variable[]): Variable {
  const rank = ({ name, attributes, dimensions }: Variable): number =>
    (attributes.standard_name === 'time' || attributes.axis === 'T' ? 4 : 0) +
    (dimensions.some((dimension) => dimension.name === name) ? 2 : 0) +
    (/^time$/i.test(name) ? 1 : 0)
  const [time] = variables
    .filter(({ attributes, values }) => values && /\ssince\s/i.test(text(attributes.units)))
    .filter(
      ({ dimensions }) => dimensions.length > 0 && dimensions.filter(({ size }) => size > 1).length <= 1,
    )
    .sort((a, b) => rank(b) - rank(a) || countOf(b.dimensions) - countOf(a.dimensions))
  if (time) return time
  throw new NoSeries(
    `${file} is NetCDF or HDF5 with no list of times, which is a variable with units such as "seconds since 1970-01-01". Its variables are ${choices(variables.map(({ name }) => name))}.`,
  )
}

/** What a flag's number means, by CF's flag_meanings, or by the assessment that ARM gives each bit. */
function flagMeanings({ attributes }: Variable): ((flag: number) => string) | undefined {
  const meanings = text(attributes.flag_meanings).split(/\s+/)
  const [values, masks] = [numbers(attributes.flag_values), numbers(attributes.flag_masks)]
  const applies = (flag: number, k: number): boolean =>
    masks.length === 0
      ? flag === values[k]
      : values.length === 0
        ? !!(flag & masks[k])
        : (flag & masks[k]) === values[k]
  if (meanings[0] && values.length + masks.length > 0)
    return (flag) => meanings.filter((_, k) => applies(flag, k)).join(',') || (flag ? String(flag) : '')
  if (attributes.bit_1_assessment === undefined) return undefined
  const bits = Array.from({ length: 31 }, (_, bit) => text(attributes[`bit_${bit + 1}_assessment`]))
  return (flag) => (flag ? [flag, ...bits.filter((word, bit) => word && flag & (1 << bit))].join(',') : '')
}

/** Turns what a variable stores into what it means. */
function cellReader(variable: Variable): (index: number) => StoredCell {
  const { attributes, defaultFill } = variable
  const texts = variable.texts?.()
  if (texts) return (index) => texts[index]
  const values = variable.values!()
  const fills = [
    ...numbers(attributes._FillValue ?? [defaultFill ?? NaN]),
    ...numbers(attributes.missing_value),
  ]
  // Attributes are often doubles, where their variable has single precision.
  const missing = new Set([
    ...fills,
    ...fills.map(Math.fround).filter((fill) => !Number.isInteger(fill) || Math.abs(fill) > 1e10),
  ])
  const [scale, offset] = [
    numbers(attributes.scale_factor)[0] ?? 1,
    numbers(attributes.add_offset)[0] ?? 0,
  ].map((number) => (Math.fround(number) === number ? float32Decimal(number) : number))
  const wrap = text(attributes._Unsigned) === 'true' ? (defaultFill ? 2 * (1 - defaultFill) : 256) : 0
  const meaning = flagMeanings(variable)
  return (index) => {
    if (missing.has(values[index])) return null
    const value = values[index] < 0 ? values[index] + wrap : values[index]
    if (meaning) return meaning(value)
    return scale === 1 && offset === 0 ? value : Number((value * scale + offset).toPrecision(15))
  }
}

/** A column for each series along `along`: one for a list, and one for each station or depth of a table. */
function columnsOf(variable: Variable, along: string, variables: Variable[]): NetcdfColumn[] {
  const { name, dimensions, attributes } = variable
  const axis = dimensions.findIndex((dimension) => dimension.name === along)
  const count = countOf(dimensions.filter((_, k) => k !== axis))
  if (axis < 0 || count > MOST_SERIES) return []
  const read = cellReader(variable)
  const [inner, rows] = [countOf(dimensions.slice(axis + 1)), dimensions[axis].size]
  const labels = dimensions.map((dimension, k) => {
    if (k === axis || dimension.size === 1) return undefined
    const lists = variables.filter(
      (other) => other.dimensions.map(({ name }) => name).join() === dimension.name,
    )
    const list =
      lists.find(({ attributes }) => attributes.cf_role) ?? lists.find(({ name }) => name === dimension.name)
    return list ? cellReader(list) : (index: number): number => index + 1
  })
  return Array.from({ length: count }, (_, place) => {
    const first = Math.floor(place / inner) * inner * rows + (place % inner)
    const where = dimensions.flatMap(({ name, size }, k) => {
      const label = labels[k]?.(Math.floor(first / countOf(dimensions.slice(k + 1))) % size)
      return label === undefined ? [] : `${name}=${typeof label === 'number' ? +label.toPrecision(7) : label}`
    })
    return {
      ...{ variable, place, name: [name, ...where].join(' ') },
      unit: text(attributes.units) || undefined,
      aliases: [name, text(attributes.standard_name), text(attributes.long_name)].filter(Boolean),
      cell: (row) => read(first + row * inner),
    }
  })
}

function tableOf(
  file: string,
  variables: Variable[],
): { columns: NetcdfColumn[]; rows: number; zone?: string } {
  const time = timeVariable(file, variables)
  const along = time.dimensions.find(({ size }) => size > 1) ?? time.dimensions[0]
  const [units, calendar] = [text(time.attributes.units), text(time.attributes.calendar)]
  const counted = countedTimes(units, calendar)
  if (!counted)
    throw new NoSeries(
      `${file}: the times are in ${quote(units)}${calendar && ` by the calendar ${quote(calendar)}`}, which cannot be turned into real dates. Convert them to days or seconds in the standard calendar.`,
    )
  const [counts] = columnsOf(time, along.name, variables)
  const stamp = (row: number): StoredCell => {
    const count = counts.cell(row)
    return typeof count === 'number' && !Number.isNaN(count) ? new Stamp(counted.instant(count), true) : null
  }
  const others = variables
    .filter(
      (other) => !/\ssince\s/i.test(text(other.attributes.units)) && other.name !== time.attributes.bounds,
    )
    .flatMap((other) => columnsOf(other, along.name, variables))
  const columns = [{ ...counts, unit: undefined, cell: stamp }, ...others].slice(0, LIMITS.columns)
  for (const [index, { variable, place }] of columns.entries())
    for (const column of columns)
      if (
        column.place === place &&
        text(variable.attributes.ancillary_variables)
          .split(/[\s,]+/)
          .includes(column.variable.name) &&
        /flag|qc|quality|status/i.test(`${column.name} ${Object.keys(column.variable.attributes)}`)
      )
        column.flagsOf ??= index
  return { columns, rows: along.size, zone: counted.zone }
}

/** The series along the time of a NetCDF file that follows the CF conventions. */
export async function openNetcdf(source: ByteSource): Promise<Sheet> {
  const file = source.name
  const bytes = await wholeDocument(source)
  const isClassic = bytes[0] === 'C'.charCodeAt(0)
  if (isClassic && bytes[3] > 2)
    throw new Error(`${file} is NetCDF's 64-bit data format (CDF-5). Convert it with: nccopy -k nc4`)
  const reading = isClassic
    ? classicVariables(bytes).then((variables) => tableOf(file, variables))
    : withHdfVariables(file, bytes, (variables) => tableOf(file, variables))
  const { columns, rows, zone } = await reading.catch((error) => {
    if (/required filter|not registered/.test(error?.message))
      throw new Error(`${file} is packed with a filter other than zlib. Convert it with: nccopy -F none -d 1`)
    throw error instanceof NoSeries || /over the limit/.test(error?.message)
      ? error
      : damagedFile(file, 'NetCDF file', error)
  })
  const scan: Sheet['scan'] = async (visit, wanted = [...columns.keys()]) => {
    const row = new CellRow(0, new Array(columns.length).fill(null))
    while (row.line < rows) {
      if (row.line % 100_000 === 0) source.pace(row.line, rows)
      for (const column of wanted) row.cells[column] = columns[column].cell(row.line)
      row.line++
      if (visit(row) === false) return
    }
  }
  return {
    ...{
      file,
      scan,
      container: `NetCDF ${isClassic ? 3 : 4}`,
      position: 'row',
      expectedRows: rows,
      warnings: [],
    },
    head: await readHead(scan),
    names: columns.map(({ name }) => name),
    facts: columns.map(({ unit, aliases, flagsOf }) => ({ unit, aliases, flagsOf })),
    zones: [zone],
  }
}
