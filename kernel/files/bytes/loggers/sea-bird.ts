import { DAY_MS, dayOf, splitClock, splitDate } from '../../times/date-text'
import { daysToMs } from '../../times/numeric-dates'
import { Stamp, type Sheet } from '../sheet'
import { sheetOfLines, type Lines } from './lines'

/** The width of each column. A wide number may touch its neighbour. */
const WIDTH = 11

/** Milliseconds on the clock, from a date such as 'Aug 24 2011 17:40:50'. */
function clockOf(text: string): number {
  const date = splitDate(text.replace(/\s*\[.*/, ''))
  return date ? dayOf(date, date.order ?? 'mdy') + (splitClock(date.rest)?.ms ?? 0) : NaN
}

/** How to time each row: by the best column of times that the file has, or else by its interval. */
function timing(
  names: string[],
  start: number,
  interval: number,
): ((cells: string[], row: number) => number) | undefined {
  const year = new Date(start).getUTCFullYear()
  const ofYear = (text: string): number => {
    const ms = daysToMs(Number(text) - 1, /\.(\d+)$/.exec(text)?.[1].length ?? 0)
    // The count of days may begin again at New Year, and the header's time may be that of the upload.
    const [nearest] = [year, year + 1, year - 1]
      .map((year) => Date.UTC(year, 0) + ms)
      .filter((time) => time > start - 2 * DAY_MS)
    return nearest
  }
  const clocks: [RegExp, (text: string) => number][] = [
    [/^time[KQ]$/, (text) => Date.UTC(2000, 0) + Number(text) * 1000],
    [/^time[YN]$/, (text) => Number(text) * 1000],
    [/^timeJ(V2)?$/, ofYear],
    [/^timeS(CP)?$/, (text) => start + Number(text) * 1000],
    [/^timeM$/, (text) => start + Number(text) * 60_000],
    [/^timeH$/, (text) => start + Number(text) * 3_600_000],
  ]
  // Whole seconds and six decimals of a day are too coarse for a profiler's many readings a second.
  for (const [name, read] of interval < 1 ? [...clocks.slice(3), ...clocks] : clocks) {
    const column = names.findIndex((other) => name.test(other))
    if (column >= 0) return (cells) => read(cells[column] ?? 'none')
  }
  return interval > 0 ? (_, row) => start + row * interval * 1000 : undefined
}

/** Sea-Bird's converted data, .cnv: '# name 3 = t090C: Temperature [ITS-90, deg C]' for each column. */
export async function openSeaBird(lines: Lines): Promise<Sheet> {
  const { file } = lines.sheet
  const stated = (key: string): string =>
    lines.top.map((line) => new RegExp(String.raw`^#\s*${key}\s*=\s*(.*)`).exec(line)?.[1]).find(Boolean) ??
    ''
  const noDataNumbers = [Number(stated('bad_flag') || NaN)]
  const columns = lines.top.flatMap((line) => {
    const [, name, description] = /^#\s*name \d+\s*=\s*([^:]+):\s*(.*)$/.exec(line) ?? []
    if (!name) return []
    const aliases = [description.replace(/\s*\[.*/, ''), description.split(/\s*[,[]/)[0]]
    return {
      name,
      aliases,
      noDataNumbers,
      unit: /\[(.*?)\]/.exec(description)?.[1],
      auxiliary: /^(time|scan$|nbin$)/.test(name),
    }
  })
  if (columns.length === 0 || stated('file_type') === 'binary')
    throw new Error(
      `${file} is Sea-Bird data that is raw or binary. Convert it to an ASCII .cnv with SBE Data Processing.`,
    )
  const names = columns.map(({ name }) => name)
  const interval = Number(/^seconds:\s*(\S+)/.exec(stated('interval'))?.[1])
  const timeOf = timing(names, clockOf(stated('start_time')), interval)
  const end = lines.top.findIndex((line) => line.startsWith('*END*')) + 1
  const sheet = await sheetOfLines(lines, 'Sea-Bird CNV', [{ name: 'time' }, ...columns], () => {
    let row = 0
    return (text, line) => {
      if (line <= end || !/^[-\d]/.test(text)) return undefined
      let cells = text.split(/[\s,;]+/)
      if (cells.length < names.length && text.length > WIDTH * (names.length - 1))
        cells = text.padStart(WIDTH * names.length).match(/.{11}/g)!
      const time = Math.round(timeOf?.(cells, row++) ?? NaN)
      // The last column, flag, is 0 for a good scan and the no-data number for a bad one.
      const flagged = (cell: string, k: number): string =>
        names[k] !== 'flag' ? cell : Number(cell) ? 'bad' : ''
      return [Number.isNaN(time) ? null : new Stamp(time, false), ...cells.map(flagged)]
    }
  })
  return { ...sheet, statedZone: /\[(NMEA|System UTC)/i.test(stated('start_time')) ? 'UTC' : undefined }
}
