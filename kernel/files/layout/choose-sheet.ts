import { OptionNeeded } from '../option-needed'
import { columnsCalled, looseName } from './column-names'
import { findLayout } from './find-layout'
import { choices, Findings } from '../findings'
import type { Layout } from './layout'
import type { ReadSeriesOptions } from '../options'
import { isBlank, type Sheet, type Worksheet } from '../bytes/sheet'
import { looksLikeNumber } from '../values/number-text'
import { guessTimeColumns, mostly, sampleOf } from '../times/time-columns'
import { valueColumns } from '../values/value-column'

function layoutOf(sheet: Sheet, options: ReadSeriesOptions): Layout | undefined {
  try {
    return findLayout(sheet, new Findings(sheet), options)
  } catch {
    // A sheet with no table is not a candidate.
    return undefined
  }
}

/** The sheet that the user named, or the only one that holds what is being asked for. */
export async function chooseSheet(
  file: string,
  worksheets: Worksheet[],
  options: ReadSeriesOptions,
): Promise<Sheet> {
  const { sheet: wanted, column } = options
  if (wanted !== undefined) {
    const named =
      worksheets.find(({ name }) => name === String(wanted)) ??
      worksheets.find(({ name }) => looseName(name) === looseName(String(wanted)))
    const found = typeof wanted === 'number' ? (worksheets[wanted - 1] ?? named) : named
    if (found) return found.open()
    throw new OptionNeeded(
      `${file} has no sheet ${JSON.stringify(wanted)}. Pass sheet as one of: ${choices(worksheets.map(({ name }) => name))}.`,
      'sheet',
      worksheets.map(({ name }) => name),
    )
  }
  let candidates: { sheet: Sheet; name: string; layout: Layout | undefined }[] = []
  for (const { name, hidden, open } of worksheets) {
    const sheet = hidden ? undefined : await open()
    if (sheet && !sheet.head.every(isBlank))
      candidates.push({ sheet, name, layout: layoutOf(sheet, options) })
  }
  if (candidates.length === 0) throw new Error(`${file} is empty, or all its sheets with data are hidden.`)
  const hasNumbers = (layout: Layout): boolean =>
    valueColumns(layout, guessTimeColumns(layout)).some(
      (index) => layout.columns[index].name !== '#' && mostly(sampleOf(layout, index), looksLikeNumber),
    )
  const tests: ((layout: Layout) => boolean)[] = [
    (layout) => column !== undefined && columnsCalled(layout.columns, column).length > 0,
    hasNumbers,
    (layout) => guessTimeColumns(layout) !== undefined,
  ]
  const passedOver: string[] = []
  for (const test of tests) {
    const passing = candidates.filter(({ layout }) => layout && test(layout))
    if (passing.length === 0) continue
    if (test === tests.at(-1))
      passedOver.push(...candidates.filter((other) => !passing.includes(other)).map(({ name }) => name))
    candidates = passing
  }
  if (candidates.length > 1)
    throw new OptionNeeded(
      `${file} has several sheets of data. Pass sheet as one of: ${choices(candidates.map(({ name }) => name))}.`,
      'sheet',
      candidates.map(({ name }) => name),
    )
  const [{ sheet, name }] = candidates
  if (passedOver.length > 0)
    sheet.warnings.push(
      `read the sheet "${name}", which has dates. To read ${choices(passedOver)}, pass sheet.`,
    )
  return sheet
}
