/** Finds where text stops being JSON. `JSON.parse` says so differently in every engine, and never names the field. */
import { quoted } from '../wording'

export type Path = (string | number)[]

export interface SyntaxFault {
  /** The keys and list positions that lead to the fault. */
  readonly path: Path
  /** A sentence that says what is wrong, and on which line. */
  readonly problem: string
}

const SPACE = /[ \t\r\n]*/y
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y
const PLAIN_TEXT = /[ !#-[\]-\uFFFF]*/y
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y

/** `text` must be something that `JSON.parse` has refused. */
export function findSyntaxFault(text: string): SyntaxFault {
  // An object's place in the path holds '' while no key is being read.
  const path: Path = []
  let at = 0
  const take = (pattern: RegExp): boolean => {
    pattern.lastIndex = at
    if (!pattern.test(text)) return false
    at = pattern.lastIndex
    return true
  }
  const takeMark = (mark: string): boolean => take(SPACE) && text[at] === mark && ++at > 0
  const takeRestOfText = (): boolean => {
    while (take(PLAIN_TEXT) && take(ESCAPE));
    return text[at] === '"' && ++at > 0
  }
  const fault = (expected: string): SyntaxFault => ({
    path: path.filter((key) => key !== ''),
    problem: describe(text, at, expected),
  })

  for (;;) {
    if (typeof path.at(-1) === 'string') {
      if (!takeMark('"')) return fault('a name in double quotes')
      const start = at
      if (!takeRestOfText()) return fault('a closing quote')
      path[path.length - 1] = text.slice(start, at - 1)
      if (!takeMark(':')) return fault('a colon')
    }
    if (takeMark('{')) {
      if (!takeMark('}') && path.push('')) continue
    } else if (takeMark('[')) {
      if (!takeMark(']') && path.push(0)) continue
    } else if (takeMark('"')) {
      if (!takeRestOfText()) return fault('a closing quote')
    } else if (!take(LITERAL)) return fault('a value')
    for (; ; path.pop()) {
      const key = path.at(-1)
      if (key === undefined) return (take(SPACE), fault('nothing more'))
      if (takeMark(',')) {
        path[path.length - 1] = typeof key === 'number' ? key + 1 : ''
        break
      }
      const closer = typeof key === 'number' ? ']' : '}'
      if (!takeMark(closer)) return fault(`a comma or ${closer}`)
    }
  }
}

function describe(text: string, at: number, expected: string): string {
  let line = 1
  for (let k = text.indexOf('\n'); k >= 0 && k < at; k = text.indexOf('\n', k + 1)) line++
  const [found] = text.slice(at, at + 24).split(/(?<=[^])[\r\n]/)
  if (at === text.length) return `the text ends on line ${line}, where ${expected} should follow.`
  return `line ${line} has ${quoted(found)} where ${expected} should be.`
}
