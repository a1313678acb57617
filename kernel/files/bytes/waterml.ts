import { SaxesParser } from 'saxes'
import { CHUNK_BYTES, nextTurn, wholeDocument, type ByteSource } from './byte-source'
import { damagedFile } from './damaged-file'
import { decodeText } from './decode-text'
import type { Sheet } from './sheet'
import { stackedSheet, type ListedSeries } from './stacked-series'

/** An element that has just closed. Names come without their namespace prefix. */
interface Element {
  name: string
  attributes: Record<string, string>
  text: string
  line: number
}

/** Told of each element as it closes, with the names of those around it, the nearest last. */
type Listener = (element: Element, inside: string[]) => void

const local = (name: string): string => name.slice(name.indexOf(':') + 1)

/** The term at the end of a link into a vocabulary. */
const termOf = (link = ''): string => link.replace(/^.*[/#=:]/, '')

const CENSORS = new Map(Object.entries({ nc: '', lt: '<', gt: '>', nd: 'ND' }))

/** A value's time with its offset, or in UTC if that is all that it says of its zone. */
function instantOf({ dateTime = '', timeOffset, dateTimeUTC }: Record<string, string>): string {
  if (/T.*[-+Z]/.test(dateTime)) return dateTime
  if (timeOffset) return dateTime + timeOffset.replace(/^(?=\d)/, '+')
  return dateTimeUTC ? dateTimeUTC.replace(/(?<=\d)$/, 'Z') : dateTime
}

/** CUAHSI's WaterML 1.0 and 1.1. One list of values may mix methods, sources and levels of control. */
function firstVersion(found: ListedSeries[]): Listener {
  let facts: Record<string, string> = {}
  let lists = new Map<string, ListedSeries>()
  return ({ name, attributes, text, line }, inside) => {
    if (name === 'value' && inside.at(-1) === 'values') {
      const { qualifiers = '', censorCode = 'nc' } = attributes
      const identity = [
        ['methodCode', 'methodID'],
        ['qualityControlLevelCode', 'qualityControlLevel'],
        ['offsetValue'],
      ].map(([key, older]) => attributes[key] ?? attributes[older])
      if (!lists.has(identity.join()))
        lists.set(identity.join(), {
          name: facts.variableCode ?? facts.variableName ?? 'value',
          aliases: [facts.variableName, facts.variableDescription].flatMap(
            (text) => text?.split(',')[0] ?? [],
          ),
          unit:
            facts.unitAbbreviation ??
            facts.unitsAbbreviation ??
            facts.unitCode ??
            facts.units ??
            facts.unitName,
          noDataNumbers: [Number(facts.noDataValue ?? facts.NoDataValue)],
          identity: [facts.siteCode, facts.statistic, ...identity],
          points: [],
        })
      const time = instantOf(attributes)
      const flags = [...qualifiers.split(/[\s,]+/), CENSORS.get(censorCode) ?? censorCode].filter(Boolean)
      lists.get(identity.join())!.points.push({ line, time, value: text, flags })
    } else if (name === 'values') {
      for (const series of lists.values()) series.identity.push(facts.methodDescription)
      found.push(...lists.values())
      lists = new Map()
    } else if (name === 'timeSeries') facts = {}
    else if (name === 'option' && attributes.name === 'Statistic') facts.statistic = attributes.optionCode
    else if (name === 'methodDescription') facts[name] = text
    // A variable also has the units of its time step.
    else if (!inside.some((around) => /^time(Scale|Support)$/.test(around))) {
      if (text) facts[name] ??= text
      if (attributes.unitsAbbreviation) facts.unitsAbbreviation ??= attributes.unitsAbbreviation
    }
  }
}

/** 'PT15M' or 'P1D' in milliseconds; NaN for months and years. */
function spacingMs(text = ''): number {
  const parts = /^P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/.exec(text)
  return parts ? [864e5, 36e5, 6e4, 1e3].reduce((sum, ms, k) => sum + ms * Number(parts[k + 1] ?? 0), 0) : NaN
}

/** The time of point `index` of a series that gives only its first time and its spacing. */
function spacedTime({ baseTime, spacing }: Record<string, string>, index: number): string {
  const [, clock, zone = ''] = /^(.*T[\d:.]+)(.*)$/.exec(baseTime ?? '') ?? []
  return new Date(Date.parse(`${clock}Z`) + index * spacingMs(spacing)).toJSON()?.replace('Z', zone) ?? ''
}

/** The OGC's WaterML 2. A point's own quality or qualifiers take the place of the series' default. */
function secondVersion(found: ListedSeries[]): Listener {
  type Notes = { quality: string[]; qualifier: string[] }
  const noNotes = (): Notes => ({ quality: [], qualifier: [] })
  let [facts, point]: Record<string, string>[] = [{}, {}]
  let [usual, own] = [noNotes(), noNotes()]
  let points: ListedSeries['points'] = []
  let code = ''
  return ({ name, attributes, text, line }, inside) => {
    const { title, href } = attributes
    if (name === 'value' && inside.includes('qualifier')) code = text
    else if (name === 'quality' || name === 'qualifier') {
      ;(inside.includes('point') ? own : usual)[name].push(code || title || termOf(href) || text)
      code = ''
    } else if (inside.at(-1)?.endsWith('TVP')) point[name] = text
    else if (name === 'point') {
      const time = point.time || spacedTime(facts, points.length)
      const kinds = ['quality', 'qualifier'] as const
      const flags = kinds.flatMap((kind) => (own[kind].length > 0 ? own : usual)[kind]).filter(Boolean)
      if (time || point.value) points.push({ line, time, value: point.value, flags })
      ;[point, own] = [{}, noNotes()]
    } else if (name === 'uom' && !inside.includes('qualifier'))
      facts.unit ??= attributes.code ?? title ?? termOf(href)
    else if (name === 'baseTime' || name === 'spacing') facts[name] = text
    else if (/^(observedProperty|featureOfInterest|procedure)$/.test(name)) {
      facts[name] = title ?? termOf(href)
      if (name === 'observedProperty') facts.code = termOf(href)
    } else if (name === 'name' && inside.at(-1) === 'NamedValue') facts.statistic ??= title
    else if (name === 'MeasurementTimeseries' || name === 'Timeseries') {
      found.push({
        ...{ name: facts.observedProperty || 'value', unit: facts.unit || undefined, points },
        aliases: facts.code ? [facts.code] : [],
        identity: [facts.featureOfInterest, facts.statistic, facts.procedure],
      })
      ;[facts, usual, points] = [{}, noNotes(), []]
    }
  }
}

export async function openWaterMl(source: ByteSource, encoding: string | undefined): Promise<Sheet> {
  const xml = decodeText(await wholeDocument(source), encoding).trimStart()
  const found: ListedSeries[] = []
  const isSecond = /opengis\.net\/waterml\/2/i.test(xml.slice(0, 20_000))
  const listener = (isSecond ? secondVersion : firstVersion)(found)
  const parser = new SaxesParser()
  const open: Element[] = []
  const inside: string[] = []
  const addText = (text: string): void => void (open.length > 0 && (open[open.length - 1].text += text))
  parser.on('error', (error) => {
    throw damagedFile(source.name, 'WaterML file', error.message.replace(/^(\d+):\d+/, 'line $1'))
  })
  parser.on('opentag', (tag) => {
    const attributes: Record<string, string> = {}
    for (const key in tag.attributes) attributes[local(key)] = tag.attributes[key]
    inside.push(local(tag.name))
    open.push({ name: local(tag.name), attributes, text: '', line: parser.line })
  })
  parser.on('text', addText)
  parser.on('cdata', addText)
  parser.on('closetag', () => {
    const element = open.pop()!
    element.text = element.text.trim()
    inside.pop()
    listener(element, inside)
  })
  for (let start = 0; start < xml.length; start += CHUNK_BYTES) {
    source.pace(start, xml.length)
    parser.write(xml.slice(start, start + CHUNK_BYTES))
    await nextTurn()
  }
  parser.close()
  return stackedSheet(source, `WaterML ${isSecond ? 2 : 1}`, 'line', found)
}
