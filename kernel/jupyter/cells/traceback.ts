import { SourceMap } from 'node:module'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { inspect, types } from 'node:util'
import type { Problem, Script } from '../compiler/compiled'
import { isLocal } from '../local-files'

/** An error as Jupyter's messages carry it. */
export type Failure = { ename: string; evalue: string; traceback: string[] }

/** A line, counted from 0, of a cell or of a file. */
export interface Place {
  script: string
  line: number
  inside?: string
}

const MAX_PLACES = 8
const MAX_PROBLEMS = 10
const MAX_CAUSES = 3
const FRAME = /^\s+at (?:async )?(?:(.+?) \()?(.+?):(\d+):(\d+)\)?$/
const red = (text: string): string => `\x1b[31m${text}\x1b[39m`
const blue = (text: string): string => `\x1b[34m${text}\x1b[39m`

/** Node quotes the compiled code in messages such as "x is not a function", and there a variable is a property. */
const asWritten = (message: string): string =>
  message
    .replace(/(\(intermediate value\)){3}\./g, '__vars.')
    .replace(/\(0 ?, __vars\.([^)]+)\)|__vars\./g, '$1')

/** Describes errors by the lines that the user wrote. */
export class Tracebacks {
  private readonly scripts = new Map<string, Script>()
  private readonly awaited = new WeakMap<object, Place[]>()

  constructor(private readonly folder: string) {}

  /** Remembers the source of code that runs under this file name. */
  register(name: string, script: Script): void {
    this.scripts.set(name, script)
  }

  /** Notes that an await threw `error`. An error made in a callback has no cell in its own stack. */
  passedThrough(error: unknown, place: Place): void {
    if (typeof error !== 'object' || error === null) return
    const others = this.awaited.get(error) ?? []
    this.awaited.set(error, [...others.slice(0, MAX_PLACES), place])
  }

  /** `running` is the cell's top-level statement, shown when nothing more exact is known. */
  describe(error: unknown, running?: Place): Failure {
    const isError = types.isNativeError(error) || error instanceof Error
    const ename = isError ? String(error.name) : 'Thrown'
    const evalue = isError
      ? asWritten(String(error.message))
      : typeof error === 'string'
        ? error
        : inspect(error)
    const places = isError ? this.placesIn(String(error.stack)) : []
    const isNew = ({ script, line }: Place): boolean =>
      !places.some((each) => each.script === script && each.line === line)
    for (const place of this.awaited.get(error as object) ?? []) if (isNew(place)) places.push(place)
    this.awaited.delete(error as object)
    if (running && !places.some(({ script }) => script === running.script)) places.push(running)
    if (places.length > MAX_PLACES) places.splice(MAX_PLACES - 2, places.length - MAX_PLACES)
    const traceback = [`${red(ename)}: ${evalue}`, ...places.map((place) => this.show(place))]
    let cause = isError ? error.cause : undefined
    for (let depth = 0; cause instanceof Error && depth < MAX_CAUSES; depth++, cause = cause.cause)
      if (!evalue.includes(cause.message)) traceback.push(`Caused by ${cause.name}: ${cause.message}`)
    return { ename, evalue, traceback }
  }

  /** Describes a cell that did not compile. */
  describeProblems(problems: Problem[], cell: string): Failure {
    const ename = problems[0].syntax ? 'SyntaxError' : 'TypeError'
    const traceback = problems
      .slice(0, MAX_PROBLEMS)
      .flatMap(({ file, line, column, length, source, message }) => {
        const indent = source.slice(0, column).replace(/[^\t]/g, ' ')
        const marks = '~'.repeat(Math.max(1, Math.min(length, source.length - column)))
        return [
          `${red(ename)}: ${message}`,
          `${this.heading({ script: file ?? cell, line })}\n    ${source}\n    ${indent}${red(marks)}`,
        ]
      })
    if (problems.length > MAX_PROBLEMS) traceback.push(`…and ${problems.length - MAX_PROBLEMS} more.`)
    return { ename, evalue: problems[0].message, traceback: [...traceback, 'Nothing in this cell was run.'] }
  }

  private placesIn(stack: string): Place[] {
    return stack.split('\n').flatMap((frame): Place[] => {
      const [, called, location, line, column] = FRAME.exec(frame) ?? []
      if (!location) return []
      const inside = called
        ?.replace(/^(Object|Timeout)\./, '')
        .replace(/ \[as .*/, '')
        .replace(/^(<anonymous>|_onTimeout)$/, '')
      const script = this.scripts.get(location)
      if (script) {
        const entry = new SourceMap(JSON.parse(script.map)).findEntry(Number(line) - 1, Number(column) - 1)
        return 'originalLine' in entry
          ? [{ script: location, line: entry.originalLine - script.hiddenLines, inside }]
          : []
      }
      const file = location.startsWith('file:') ? fileURLToPath(location) : location
      return isLocal(file) ? [{ script: file, line: Number(line) - 1, inside }] : []
    })
  }

  private heading({ script, line, inside }: Place): string {
    const name = path.isAbsolute(script)
      ? path.relative(this.folder, script)
      : `Cell ${script.replace(/#\d+$/, '')}`
    return `  ${blue(`${name}, line ${line + 1}`)}${inside ? `, in ${inside}` : ''}`
  }

  private show(place: Place): string {
    const text = this.scripts.get(place.script)?.source.split(/\r\n?|\n/)[place.line]
    return this.heading(place) + (text ? `\n    ${text.trim()}` : '')
  }
}
