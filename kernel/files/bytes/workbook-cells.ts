/** What a workbook's numbers stand for, by the format in which it shows them. */
import { daysToMs } from '../times/numeric-dates'
import { clockText, Stamp, type StoredCell } from './sheet'

/** What a cell's number format makes of its number. */
export type Shown = 'date' | 'clock' | 'number'

export function shownBy(id: number, code: string | undefined): Shown {
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return 'clock'
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : 'number'
  }
  // Quoted text, escaped letters, colours and locales are not date fields.
  const fields = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '')
  if (/[0#?]/.test(fields.replace(/s\.0+/i, ''))) return 'number'
  return /[dy]|mmm/i.test(fields) ? 'date' : /[hs]/i.test(fields) ? 'clock' : 'number'
}

export function numberCell(number: number, shown: Shown, epoch: number): StoredCell {
  if (shown === 'number' || !(number >= 0 && number <= 2_958_465)) return number
  const ms = daysToMs(number, 11)
  return number < 1 || (shown === 'clock' && number === 1) ? clockText(ms) : new Stamp(epoch + ms, false)
}
