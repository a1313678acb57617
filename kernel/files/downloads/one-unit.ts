/** A logger may be set to another unit between two downloads. Its values are converted or refused, never mixed. */
import { converter, isSameUnit } from '../../engine/units'
import { counted, quoted } from '../../engine/wording'
import type { RawSeries } from '../records/raw-series'

/** One variable in one download. */
export interface Part {
  file: string
  series: RawSeries
  /** Where the downloads differ in unit: how far the file's rounding may have moved a value. */
  rounding?: number
}

const filesNamed = ([{ file }, ...more]: readonly Part[]): string =>
  more.length > 0 ? `${file} and ${counted(more.length, 'more file')}` : file

/** Half of the last digit. A file that stores numbers, and not their text, is taken to be exact. */
function roundingOf({ decimals }: RawSeries): number {
  const most = decimals.reduce((a, b) => Math.max(a, b), 0)
  return most > 0 ? 0.5 * 10 ** -most : 1e-9
}

/** The parts in the unit of the first that states one. Each part's `unit` stays what its file says. */
export function inOneUnit(parts: readonly Part[]): { parts: readonly Part[]; warnings: string[] } {
  const model = parts.find(({ series }) => series.unit)
  if (!model) return { parts, warnings: [] }
  const { name, unit = '' } = model.series
  const silent = parts.filter(({ series }) => !series.unit)
  const others = parts.filter(({ series }) => series.unit && !isSameUnit(series.unit, unit))
  const warnings =
    silent.length > 0
      ? [`${name} has no unit in ${filesNamed(silent)}. It was taken to be ${unit}, as in ${model.file}.`]
      : []
  if (others.length === 0) return { parts, warnings }

  function converted(part: Part): Part {
    const { file, series } = part
    const { data, noDataValue, decimals } = series
    if (!series.unit)
      throw new Error(
        `${name} is in ${quoted(unit)} in ${model!.file} and in ${quoted(others[0].series.unit)} in ${others[0].file}, so its unit in ${file}, which states none, cannot be told. Read that file apart.`,
      )
    if (!others.includes(part)) return { ...part, rounding: roundingOf(series) }
    const convert = converter(series.unit, unit)
    if (!convert)
      throw new Error(
        `${name} is in ${quoted(unit)} in ${model!.file}, but in ${quoted(series.unit)} in ${file}, and Gaugebook cannot convert one to the other. Read those files apart.`,
      )
    // To 12 digits, so that 50.18 °F is 10.1 °C and not 10.099999999999998.
    const dataValues = data.dataValues.map((value) =>
      value === noDataValue ? value : Number(convert(value).toPrecision(12)),
    )
    return {
      file,
      series: { ...series, data: { ...data, dataValues }, decimals: new Uint8Array(decimals.length) },
      rounding: Math.abs(convert(roundingOf(series)) - convert(0)),
    }
  }
  const units = [...new Set(others.map(({ series }) => series.unit))].join(' or ')
  return {
    parts: parts.map(converted),
    warnings: [`${name} is in ${units} in ${filesNamed(others)}, and was converted to ${unit}.`],
  }
}
