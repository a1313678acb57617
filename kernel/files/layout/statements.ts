/** What the lines above a table say of its zone, its unit and its no-data value. */
import { splitDate } from '../times/date-text'
import { statedZone, zoneInName, type StatedZone } from '../times/zone-names'
import { isUnit } from './column-names'
import { statedAbove, type Layout } from './layout'

const USUAL_ZONE_LABEL = /time ?zone|(?:utc|gmt|time) ?offset|zeitzone/
const ZONE_LABEL = String.raw`time[ _-]?zone(?:[ _]offset)?|tz|(?:instrument number|clock|times?)(?=\s*[:=]\s*(?:UTC|GMT))|(?:utc|gmt|time)[ _-]?offset|offset (?:from|to) (?:utc|gmt)|time[ _](?:reference|base|standard|datum)|zeitzone|zeitbezug|tijdzone|fuseau horaire|zona horaria|fuso hor[aá]rio|fuso orario|tidszon|tidssone`
/** A label anywhere in a line, the unit that it may name, and what follows. */
const LABELLED_ZONE = new RegExp(
  String.raw`(?<![a-z])(?:${ZONE_LABEL})(?:[ _]?[([]?(h|hrs?|hours|min|minutes|s|seconds|utc|gmt)\b[)\]]?(?=\s*(?:[:=,]|$)))?(?:\s+is\b)?(?![a-z])[\s:=,"]*(.*)$`,
  'i',
)
const ZONES_IN_PROSE = [
  /\b(?:time(?:stamp)?s?|dates?|data|zeiten|zeitangaben)\b(?: [a-z]+){0,4} (?:in|are|is|as) (?:the )?(.{2,60})/i,
  /^[#\s]*(?:times?|dates?)\b.* in ((?:UTC|GMT)\S*)$/i,
  /\ball times\b[:,]? (.{2,60})/i,
  // The offset of the moment at which a logger was started is that of its clock.
  /\b(?:start|launch|initiali[sz]ed)\b.*\d:\d\d.*\b((?:UTC|GMT) ?[-+]\d[\d:]*)/i,
]

/** In a sentence, unlike in Windows, "Eastern Standard Time" is meant to the letter. */
const abbreviated = (text: string): string =>
  text.replace(/\b(?<!australian )(eastern|central|mountain|pacific) (standard|daylight) time\b/i, (name) =>
    name.replace(/(\w)\w+ ?/g, '$1').toUpperCase(),
  )

/** The zone that a statement's value names. Any other text may follow it. */
function zoneIn(value: string, unit = ''): StatedZone | undefined {
  const [first] = value.split(/\s*[,;"|]\s*|\s{2,}/)
  const perHour = /^s/i.test(unit) ? 3600 : /^m/i.test(unit) ? 60 : 1
  const number = /^([-+]?\d+(?:\.\d+)?)(?: ?h(?:ours?|rs?)?)?$/i.exec(first)?.[1]
  const stated = statedZone(number && perHour > 1 ? String(Number(number) / perHour) : (number ?? first))
  if (stated.zone) return stated
  const named = splitDate(first) ? undefined : zoneInName(first)
  return named && { ...named, certain: false }
}

/** A zone that is stated under its usual label, at the start of a line. */
export function plainlyStatedZone(layout: Layout): StatedZone | undefined {
  const labelled = statedAbove(layout, USUAL_ZONE_LABEL)
  if (labelled) {
    const stated = statedZone(labelled)
    return stated.zone ? stated : { ...(zoneInName(labelled) ?? stated), certain: false }
  }
  const remark = layout.preamble
    .map((line) => /\btime(?:stamp)?s (?:are )?in (.*)/i.exec(line)?.[1])
    .findLast(Boolean)
  const remarked = remark ? zoneInName(remark) : undefined
  return remarked && { ...remarked, certain: false }
}

/** A zone that is stated in another way: among other settings, under a row of labels, or in a sentence. */
export function otherwiseStatedZone({ preamble }: Layout): StatedZone | undefined {
  for (const [index, line] of preamble.entries()) {
    const cells = line.split(', ')
    const below = preamble[index + 1]?.split(', ')
    for (const [k, cell] of cells.entries()) {
      const [, unit, value] = LABELLED_ZONE.exec(cell) ?? []
      // A clock's offset in seconds, or the zone of the computer that made the report, is something else.
      if (value === undefined || /\b(computer|pc|host|report|export)/i.test(cell)) continue
      const under = cells.length > 2 && below?.length === cells.length ? below[k] : ''
      const zone = value ? zoneIn(value, unit) : (zoneIn(cells[k + 1] ?? '', unit) ?? zoneIn(under, unit))
      if (zone) return zone
    }
  }
  const remarks = preamble.filter((line) => !/generat|creat|export|retriev|download/i.test(line))
  const remarked = remarks
    .flatMap((line) =>
      ZONES_IN_PROSE.map((pattern) => zoneInName(abbreviated(pattern.exec(line)?.[1] ?? ''))),
    )
    .findLast(Boolean)
  return remarked && { ...remarked, certain: false }
}

const NUMBER = String.raw`(?<![\w.])([-+]?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)(?![\w%/-]|[.,:]\d|\s*%)`
const NO_DATA = String.raw`(?:no[ _-]?data|missing|_?fill[ _]?value|(?:null|nan?|dummy|void|undefined|absent data)[ _]value|miss[ _]?val|bad[ _]flag|invalid[ _]value|error[ _]value|gaps?[ _]value|fehlwerte?|fehlkennung|l[uü]cken?(?:wert)?|valeurs? manquantes?|ontbrekende waarden?)`
const FILLER = String.raw`(?:[ _](?:data|values?|observations|readings|code|flag|indicator|marker|identifier|is|are|be|will|set|to|as|by|with|an?|the|of|coded|indicated|denoted|marked|represented|flagged|given|shown|reported|filled))*`
const NUMBERS = String.raw`(${NUMBER}(?:["']? (?:and|or) ["']?${NUMBER})*)`
const NO_DATA_STATEMENTS = [
  String.raw`value (?:for|of) ${NO_DATA}[^:=\d]*[:=]\s*${NUMBERS}`,
  String.raw`(?<![a-z])${NO_DATA}${FILLER}[\s:=,"'(]*${NUMBERS}`,
  String.raw`${NUMBERS}["']?\s*(?:=|:|means?|indicates?|denotes?|marks?|represents?|stands? for|for|is|are)\s*(?:an? )?${NO_DATA}`,
].map((source) => new RegExp(source, 'gi'))

/** The numbers that the lines above say stand for no data. "Missing values: 12" counts them, and names none. */
export function statedNoData({ preamble }: Layout): number[] {
  return preamble
    .filter((line) => !/\b(number|count|total|percent\w*|no\.) (of )?(missing|no)/i.test(line))
    .flatMap((line) => NO_DATA_STATEMENTS.flatMap((pattern) => [...line.matchAll(pattern)]))
    .flatMap(([, numbers]) => numbers.split(/["']? (?:and|or) ["']?/i))
    .map((number) => Number(number.replace(',', '.')))
    .filter(
      (number) =>
        number < 0 || number >= 1e9 || /^(9{2,}|[67]999|8{4,})(\.9+)?$|^32767$|^65535$/.test(String(number)),
    )
}

/** The unit of a file's one series. */
export function statedUnit(layout: Layout): string | undefined {
  const unit = statedAbove(
    layout,
    /(?:ts_)?unit(?:s|symbol)?(?: of measure(?:ment)?)?|einheit|eenheid|unit[ée]|unidade?/,
  )
  const bare = unit?.replace(/^\[(.*)\]$/, '$1')
  return bare && isUnit(bare) ? bare : undefined
}
