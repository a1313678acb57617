/** Puts sentences that were written for TypeScript into Python's words. It serves messages and docstrings alike. */
import path from 'node:path'

/** What the build finds in the declarations. Only these are respelled, so a unit such as `mS` is safe. */
export interface PythonNames {
  /** Python's spelling of each name that it spells differently. */
  spellings: Record<string, string>
  /** Python's keyword for each option. */
  options: Record<string, string>
}

export const NAMES_FILE: string = path.join(__dirname, 'names.json')

const LITERALS: Record<string, string> = { true: 'True', false: 'False', null: 'None' }

const TEXT = String.raw`"(?:[^"\\\n]|\\.)*"|(?<!\w)'[^'\n]*'`
const BRACED = String.raw`\{ (?:${TEXT}|\{ [^{}]* \}|[^{}'"])* \}`
const VALUE = String.raw`${TEXT}|${BRACED}|\[(?:${BRACED}|[^\]])*\]|true\b|false\b|null\b|-?\d+(?:\.\d+)?`
const OPTION = String.raw`(?<=\b(?:[Pp]ass|with|[Gg]ive|[Uu]se|[Aa]dd|[Ss]et|or|and|as|none:) |\x60)(\w+): (${VALUE})`
/** A word that is part of a path or a file's name is left alone. */
const WORD = String.raw`(?<![\w/\\-])[A-Za-z]\w*(?![\w/\\-]|\.[a-z]{2,8}\b(?![(A-Z]))`

const own = (table: Record<string, string>, key: string): string | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined

/** `{ site: 'A', on: true }` as `{"site": 'A', "on": True}`. */
const literal = (code: string): string =>
  code.replace(
    new RegExp(String.raw`${TEXT}|(?<=[{,] )([^\s{},:'"]+)(?=: )|\w+|\{ | \}`, 'g'),
    (token, key) => (key ? `"${key}"` : (own(LITERALS, token) ?? token.trim())),
  )

/** `{ script: false, note }` as `script=False, note`, if it holds options and nothing else. */
function keywords(braced: string, { options }: PythonNames): string | undefined {
  const fields = [...braced.slice(2, -2).matchAll(new RegExp(String.raw`(\w+)(?:: (${VALUE}|\w+))?`, 'g'))]
  if (fields.length === 0 || fields.some(([, key]) => !own(options, key))) return undefined
  return fields.map(([, key, value]) => options[key] + (value ? `=${literal(value)}` : '')).join(', ')
}

/** 'Pass dayFirst: true' as 'Pass day_first=True'. Text in quotes is the user's, and stays as it is. */
export function reword(text: string, names: PythonNames): string {
  const tokens = new RegExp(`${TEXT}|${OPTION}|(${BRACED})|\\bawait |${WORD}`, 'g')
  text = text.replace(/\b([Aa])n(?= `?ObservationRecord)/g, '$1')
  return text.replace(tokens, (token, option?: string, value?: string, braced?: string, at?: number) => {
    if (option) return own(names.options, option) ? `${names.options[option]}=${literal(value!)}` : token
    if (braced) return (text[at! - 1] === '[' ? undefined : keywords(braced, names)) ?? literal(braced)
    return token === 'await ' ? '' : (own(names.spellings, token) ?? token)
  })
}
