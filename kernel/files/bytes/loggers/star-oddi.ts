import type { Sheet } from '../sheet'
import { sheetOfLines, withPoint, type Lines } from './lines'

const READING =
  /^[\d.]+[\s;,]+(\d+[-/.]\d+[-/.]\d+)[\s;,]+(\d+[:.]\d+(?:[:.]\d+(?:\.\d+|,\d+(?=[\s;]))?)?)[\s;,]?(.*)$/

/** SeaStar's .DAT. Newer files name each column in a '## Series' line, and older ones in '#9 Channel 1:'. */
export function openStarOddi(lines: Lines): Promise<Sheet> {
  const settings = lines.top
    .filter((line) => line.startsWith('#'))
    .map((line) => line.split(/\s*[\t;]\s*/).slice(1))
  const series = settings.filter(([key]) => key === 'Series').map((cells) => [cells[2], cells.at(-2)!])
  const channels = settings.filter(([key]) => /^Channel \d+:/.test(key)).map((cells) => cells.slice(1, 3))
  const axes = settings.filter(([key]) => key === 'Axis').map((cells) => cells[2])
  const stem = (label: string): string => label.replace(/\s*\(.*/, '')
  const columns = (series.length > 0 ? series : channels).map((labels) => ({
    name: stem(labels[0]),
    unit: /\((.*)\)/.exec(labels[0])?.[1],
    aliases: [...labels, ...axes.filter((axis) => axis.startsWith(stem(labels[0])))].flatMap((label) => [
      label,
      stem(label),
    ]),
  }))
  // Older files give the order as a number.
  const order = settings.find(([key]) => key === 'Date def.:')?.[1] ?? ''
  const unit = { '0': 'dd.mm.yy', '1': 'mm.dd.yy' }[order] ?? order
  return sheetOfLines(lines, 'Star-Oddi DAT', [{ name: 'Date & Time', unit }, ...columns], () => (text) => {
    if (!/^\d/.test(text)) return undefined
    const [, date = text, clock = '', values = ''] = READING.exec(text) ?? []
    // A reading out of the sensor's range is a row of underscores.
    const parts = values.trim().split(/[\s;]/.test(values.trim()) || columns.length === 1 ? /[\s;]+/ : ',')
    const cells = parts.map((cell) => (/^_+$/.test(cell) ? '' : withPoint(cell)))
    return [`${date} ${clock}`, ...cells]
  })
}
