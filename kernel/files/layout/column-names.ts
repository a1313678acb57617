import type { ColumnFacts } from '../bytes/sheet'
import { halfWidth } from '../bytes/decode-text'
import { choices, quote } from '../findings'
import { OptionNeeded } from '../option-needed'
import { fold } from '../times/date-text'

/** A column of a file, and what its header and the lines above say about it. */
export interface Column extends ColumnFacts {
  name: string
  aliases: string[]
  /** What whoever reads it must be told. */
  remark?: string
}

const ATOM = String.raw`(?:[µμunmcdhkM]?(?:m|g|l|L|S|s|V|A|W|J|Pa|bar|mol|M|mho|ohm|Ω|Hz)|°\s?[CFK]|º[CF]|deg(?:rees?)?[ _]?(?:[CFKT]|celsius|fahrenheit|north|east|true)?|[CFK°%‰]|%\s?(?:sat|local|RH)|ft|feet|foot|in|inch(?:es)?|met(?:er|re)s?|mi|cfs|cms|kcfs|gpm|mgd|gal|ac|acre|psi ?[ag]?|mmHg|inHg|[cm]?mH2O|Torr|atm|NTU|FNU|FTU|RFU|QSU|PSU|PSS|pp[mbt]|volts?|sec|min|hr?|d|day|yr|mph|knots|lux|MPN|CFU|100 ?mL|SU|pH|celsius|fahrenheit)`
const UNIT = new RegExp(
  String.raw`^${ATOM}(?:\^?-?[123]|[²³])?(?:[/*·⋅. -]${ATOM}(?:\^?-?[123]|[²³])?)*$`,
  'i',
)

/** Whether text reads as a unit of measure. Parentheses hold other things too: (raw), (1), (upstream). */
export function isUnit(text: string): boolean {
  // 'Min' is a statistic far more often than minutes.
  return text.length <= 24 && UNIT.test(text) && !/^min$/i.test(text)
}

/** A column with the unit that its name carries: 'Temp [C]', 'Flow (cfs)', 'DO, mg/L', 'Depth m'. */
export function namedColumn(name: string): Column {
  const withUnit = (stem: string, unit: string): Column => ({
    name,
    unit: unit.trim(),
    aliases: [stem.trim()],
  })
  const text = halfWidth(name)
  const bracketed = /^(.*?)\s*\[([^\]]*[^\]\d][^\]]*)\]$/.exec(text)
  if (bracketed) return withUnit(bracketed[1], bracketed[2])
  for (const group of [...text.matchAll(/\(([^()]+)\)/g)].reverse())
    if (isUnit(group[1].trim())) return withUnit(text.slice(0, group.index), group[1])
  for (const gap of text.matchAll(/, ?|[ -]/g)) {
    const unit = text.slice(gap.index + gap[0].length)
    // A lone letter or short word may be a label: 'Sensor A', 'Flow in'.
    if (isUnit(unit) && !/^([a-ln-uw-z]|in|day|ph)$/i.test(unit))
      return withUnit(text.slice(0, gap.index), unit)
  }
  return { name, unit: /^[°º][CF]$/.test(name) ? name : undefined, aliases: [] }
}

/** Gives a name to each column that has none, and tells apart columns that share one. */
export function distinctColumns(columns: Column[]): Column[] {
  const totals = new Map<string, number>()
  for (const { name } of columns) totals.set(name, (totals.get(name) ?? 0) + 1)
  const seen = new Map<string, number>()
  return columns.map((column, index) => {
    const { name } = column
    if (name === '') return { ...column, name: `column ${index + 1}` }
    if (totals.get(name) === 1) return column
    seen.set(name, (seen.get(name) ?? 0) + 1)
    return { ...column, name: `${name} #${seen.get(name)}`, aliases: [name, ...column.aliases] }
  })
}

/** A name without what people and programs change freely: case, accents, spacing and underscores. */
export function looseName(name: string): string {
  return fold(name)
    .replaceAll('μ', 'u')
    .replace(/[\s_]+/g, '')
}

/** The columns that answer to a name: by the name itself, else loosely, else by an alias. */
export function columnsCalled(columns: Column[], wanted: string): number[] {
  const loose = looseName(wanted)
  const tests: ((column: Column) => boolean)[] = [
    ({ name }) => name === wanted,
    ({ name }) => looseName(name) === loose,
    ({ aliases }) => aliases.some((alias) => looseName(alias) === loose),
  ]
  const matches = tests.map((test) => columns.flatMap((column, index) => (test(column) ? [index] : [])))
  return matches.find((found) => found.length > 0) ?? []
}

/** The one column that an option names, or an error that lists the choices. */
export function findColumn(file: string, columns: Column[], wanted: string, option: string): number {
  const found = columnsCalled(columns, wanted)
  if (found.length === 1) return found[0]
  const names = columns.map(({ name }) => name)
  throw new OptionNeeded(
    found.length === 0
      ? `${file} has no column ${quote(wanted, 200)}. Pass ${option} as one of: ${choices(names)}.`
      : `${file}: ${quote(wanted, 200)} fits several columns. Pass ${option} as one of: ${choices(found.map((index) => names[index]))}.`,
    option,
    found.length === 0 ? names : found.map((index) => names[index]),
  )
}

/** The words of a name, folded: 'LocalDateTime' gives 'local date time'. */
export function wordsOf(name: string): string {
  return fold(name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replace(/(UTC)(?=\p{Lu})/gu, '$1 '))
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
}

const TIME_WORDS =
  /\b(\w*(date|time|timestamp|datum|zeit)(utc|gmt|local)?|dates|times|dt|day|when|zeitstempel|zeitpunkt|data|fecha|hora|heure|tijd|tid|dato|epoch|utc|year|y{2,4} ?mm ?dd\w*)\b/

/** Whether a header could be that of a time column. */
export function isTimeName(name: string): boolean {
  const words = wordsOf(name)
  return TIME_WORDS.test(words) && !/\b(zone|offset|elapsed|format|interval|step|value)\b/.test(words)
}
