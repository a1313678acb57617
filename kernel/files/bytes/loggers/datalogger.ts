import type { Sheet } from '../sheet'
import { sheetOfLines, withPoint, type Lines } from './lines'

const READING = /^(\d+[-/.]\d+[-/.]\d+\s+\d+:\d+(?::\d+(?:[.,]\d+)?)?(?:\s*[AP]M)?)(?:[\s;]+|,)(.*)$/i

/** Solinst's .lev and Van Essen's Diver .MON: a section for each channel, then [Data]. */
export async function openDataLogger(lines: Lines): Promise<Sheet> {
  const dataAt = lines.top.findIndex((line) => /^\[Data\]$/i.test(line))
  const channels = new Map<number, Map<string, string>>()
  let [section, zone]: [Map<string, string>?, string?] = []
  for (const line of lines.top.slice(0, dataAt)) {
    const number = Number(/^\[Channel (\d+)/i.exec(line)?.[1])
    if (number && !channels.has(number)) channels.set(number, new Map())
    if (line.startsWith('[')) section = channels.get(number)
    const [, key = '', value] = /^(.*?)\s*=\s*(\S.*)$/.exec(line) ?? []
    if (value) section?.set(key.toLowerCase(), value)
    // Diver-Office writes the clock's offset in place of the instrument's number.
    if (/^(instrument number|time ?zone)$/i.test(key))
      zone = /\b(UTC|GMT) ?[-+]\s*\d[\d:.]*/i.exec(value)?.[0] ?? zone
  }
  const columns = [...channels].map(([number, facts]) => ({
    name: facts.get('identification') ?? `Channel ${number}`,
    unit: [facts.get('unit'), ...['range', 'reference level', 'reference'].map((key) => facts.get(key))]
      .map((text, k) => (k === 0 ? text : /^[-+\d.,]+\s+(\S.*)$/.exec(text ?? '')?.[1]))
      .find(Boolean),
  }))
  const isDiver = lines.top.some((line) => /^\[Logger settings\]/i.test(line))
  const sheet = await sheetOfLines(
    lines,
    isDiver ? 'Diver MON' : 'Solinst LEV',
    [{ name: 'Date/time' }, ...columns],
    () => (text, line) => {
      if (line <= dataAt + 1 || !/^\d+\D/.test(text)) return undefined
      const [, time = text, values = ''] = READING.exec(text) ?? []
      const cells = values.split(/[\s;]+/)
      return [time, ...(cells.length < columns.length ? values.split(/\s*,\s*/) : cells.map(withPoint))]
    },
  )
  return { ...sheet, statedZone: zone }
}
