import { withSheet } from './disk.node'
import { tableWith } from './layout/table-with'
import { guessTimeColumns } from './times/time-columns'
import { valueColumns } from './values/value-column'

/** The names that `readSeries` could take as `column`, the likeliest first. It needs only the start of the file. */
export function seriesColumns(file: string): Promise<string[]> {
  return withSheet(file, {}, async (sheet) => {
    const { layout } = await tableWith(sheet, {})
    const usual = layout.family?.valueColumn?.(layout) ?? -1
    const columns = usual < 0 ? valueColumns(layout, guessTimeColumns(layout)) : [usual]
    return columns.map((column) => layout.columns[column].name)
  })
}
