import { findColumn, wordsOf } from '../layout/column-names'
import type { Layout, QualifierColumn } from '../layout/layout'
import { sampleOf } from '../times/time-columns'
import {
  flagsByLegend,
  neonFlags,
  plainFlags,
  qartodFlags,
  SWMP_FLAG,
  swmpFlags,
  TRUTH,
  validityFlags,
  type FlagScheme,
} from './flag-schemes'
import { looksLikeNumber } from './number-text'
import { isBareSign, SIGN_WORDS, signIn } from './signs'

const GRADES = String.raw`(?:data )?quality|qa ?qc|qc|qa|qf|qflag|qcode|flg|flags?|qual|qualif\p{L}*|qualitat?|qualite|qualidade|calidad|kvalitet|kwaliteit\p{L}*|prufstatus|sym|symbole?s?|grade`
const OF_FLAGS = String.raw`(?:${GRADES}|final qf|qartod(?: \p{L}+)*)(?: (?:${GRADES}|agg|aggregate|code|cd|control|primary|rollup|status))*`
const OF_SIGNS = String.raw`(?:${SIGN_WORDS})(?: code| cd)?`
/** The name of what is flagged, then the kind of column. Short words count only after such a name. */
const FLAGS_AFTER = new RegExp(
  String.raw`^(?:(.*?) )??(?:${OF_FLAGS}|(?<= )(?:status|attributes|cd|code|q|f|fl))(?: ?\d+)?$`,
  'u',
)
const SIGNS_AFTER = new RegExp(String.raw`^(?:(.*?) )??${OF_SIGNS}(?: \d+)?$`, 'u')
const FLAGS_BEFORE = /^(?:f|q|qc|qf|qa|flag|quality|qartod(?: flag)?)(?: flag)? (.+)$/

const CORRECTED = /^(.+) (?:cor|corr|corrected|adj|adjusted|edited|clean|cleaned|final)$/
const VALIDITY = /^(?:(.*?) )??(?:is )?(?:valid|validity|ok|good)$/
/** A name that is about flags, though it does not say whose. */
const MENTIONS_FLAGS =
  /^(?!.*\b(tests?|level|date|time|by|count|sample)\b).*\b(flags?|flagged|qc|qf|qualif\p{L}*)\b/u

const signsOnly: FlagScheme = (text) => ({ codes: signIn(text) ? [text] : [], verdict: 0 })

/** A column that says something about readings. `owner` is the words that name them, if it has any. */
interface FlagColumn {
  column: number
  owner?: string
  scheme: FlagScheme
}

/** Under a header of two rows, a column may be named only in the lower. */
function wordsOfColumn({ header, columns }: Layout, column: number): string {
  return wordsOf((header[column] === '' && columns[column].aliases[0]) || columns[column].name)
}

const holdsTruths = (texts: string[]): boolean => texts.length > 0 && texts.every((text) => TRUTH.test(text))

/** Temp_F and Outlet_Q hold readings. */
function holdsReadings(texts: string[]): boolean {
  const numbers = new Set(texts.filter((text) => /^-?\d*[.,]?\d+$/.test(text)))
  return numbers.size > 20 || [...numbers].some((text) => /^-?\d*[.,]\d*[1-9]/.test(text))
}

function schemeOf(layout: Layout, column: number): FlagScheme {
  const words = wordsOfColumn(layout, column)
  const isReserve = /^f /.test(words) && layout.header.some((name) => /^(isSWMP|Station_?Code)$/i.test(name))
  if (isReserve || sampleOf(layout, column).some((text) => SWMP_FLAG.test(text))) return swmpFlags
  if (VALIDITY.test(words)) return validityFlags
  if (/\bfinal qf$/.test(words)) return neonFlags
  return /\b(qartod|qc agg)/.test(words) ? qartodFlags : (flagsByLegend(layout.preamble) ?? plainFlags)
}

function asFlagColumn(layout: Layout, column: number): FlagColumn | undefined {
  const words = wordsOfColumn(layout, column)
  const texts = sampleOf(layout, column)
  const isStatus = words === 'status' && !texts.some(looksLikeNumber)
  const named = isStatus
    ? []
    : (FLAGS_AFTER.exec(words) ?? FLAGS_BEFORE.exec(words) ?? (holdsTruths(texts) && VALIDITY.exec(words)))
  const signed = SIGNS_AFTER.exec(words)
  if (!named && !signed)
    return texts.some(isBareSign) && texts.every(signIn) ? { column, scheme: signsOnly } : undefined
  if (holdsReadings(texts)) return undefined
  return named
    ? { column, owner: named[1], scheme: schemeOf(layout, column) }
    : { column, owner: signed![1], scheme: signsOnly }
}

const found = new WeakMap<Layout['columns'], Map<number, FlagColumn & { of?: number }>>()

/** The columns of flags, each with the column that it names. One that names something else is not among them. */
export function flagColumns(layout: Layout): Map<number, FlagColumn & { of?: number }> {
  const { columns } = layout
  if (found.has(columns)) return found.get(columns)!
  const names = columns.map(({ name, aliases }) => [name, ...aliases].map(wordsOf))
  const candidates = columns.flatMap(
    ({ flagsOf }, column) => (flagsOf === undefined && asFlagColumn(layout, column)) || [],
  )
  const others = [...columns.keys()].filter((other) => !candidates.some(({ column }) => column === other))
  const flags = new Map<number, FlagColumn & { of?: number }>()
  for (const flag of candidates) {
    const { column, owner } = flag
    if (
      owner === undefined ||
      (/^(record|data|result|value|row)$/.test(owner) && !names.some(([name]) => name === owner))
    ) {
      flags.set(column, flag)
      continue
    }
    const exact = others.filter((other) => names[other].includes(owner))
    // Turb_flag goes with Turb_NTU. With Temp_F and Temp_C, neither is the other's flag.
    const isShort = /(^|\s)[qf]($|\s)/.test(names[column][0])
    const owners =
      exact.length > 0 || isShort ? exact : others.filter((other) => names[other][0].startsWith(`${owner} `))
    const of = owners.findLast((other) => other < column) ?? owners[0]
    const isReadings =
      / [qf]$/.test(names[column][0]) && sampleOf(layout, column).some((text) => /^\d\d/.test(text))
    if (of !== undefined && !isReadings) flags.set(column, { ...flag, of })
  }
  for (const [column, { flagsOf }] of columns.entries())
    if (flagsOf !== undefined) flags.set(column, { column, of: flagsOf, scheme: schemeOf(layout, column) })
  found.set(columns, flags)
  return flags
}

/** The columns that are called flags, but whose names lead to no column of readings. */
export function strayFlags(layout: Layout): number[] {
  const placed = flagColumns(layout)
  return [...layout.columns.keys()].filter(
    (column) =>
      /flag|q[cfu]/i.test(layout.columns[column].name) &&
      !placed.has(column) &&
      MENTIONS_FLAGS.test(wordsOfColumn(layout, column)) &&
      !holdsReadings(sampleOf(layout, column)),
  )
}

/**
 * The flags of one column among the file's `values`. A column of flags that names no readings is about those on its
 * left if it stands among them, or is one of several; otherwise it is about the whole row. A sign never is.
 */
export function flagsOf(layout: Layout, value: number, values: number[]): QualifierColumn[] {
  const all = [...flagColumns(layout).values()]
  const stray = strayFlags(layout).filter((column) => column !== value)
  if (values.every((column) => column === value || stray.includes(column)))
    all.push(...stray.map((column) => ({ column, of: value, scheme: schemeOf(layout, column) })))
  const leftOf = (column: number): number | undefined => values.findLast((other) => other < column)
  const unnamed = all.filter(({ of, column }) => of === undefined && leftOf(column) !== undefined)
  const interleaved = unnamed.some(({ column }) => leftOf(column) !== values.at(-1))
  const [, original] = CORRECTED.exec(wordsOf(layout.columns[value].name)) ?? []
  const hasOwn = all.some(({ of }) => of === value)
  return all.flatMap(({ column, of, owner, scheme }): QualifierColumn | [] => {
    if (column === value) return []
    // In temp, temp_cor, temp_qual the codes go with both. A verdict may be on the reading alone, so it does not.
    if (original && !hasOwn && owner === original && column > value)
      return { column, scheme: (text) => ({ ...scheme(text), verdict: 0 }) }
    if (of !== undefined) return of === value ? { column, scheme } : []
    if (values.length <= 1 || leftOf(column) === value) return { column, scheme }
    if (scheme === signsOnly || (interleaved && leftOf(column) !== undefined)) return []
    return { column, scheme: (text) => (signIn(text) ? { codes: [], verdict: 0 } : scheme(text)) }
  })
}

/** The columns that the `flagColumn` option names. */
export function namedFlags(
  file: string,
  layout: Layout,
  option: string | readonly string[] | false,
): QualifierColumn[] {
  return (option === false ? [] : [option].flat()).map((name) => {
    const column = findColumn(file, layout.columns, name, 'flagColumn')
    return { column, scheme: schemeOf(layout, column) }
  })
}
