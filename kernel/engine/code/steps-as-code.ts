/** Steps of a history as the calls that make them, for "Copy as code". */
import { actionsOf, needsSelection } from '../history/actions'
import type { Entry } from '../history/entry'
import { KEPT_RESULT } from '../history/first-rules'
import type { Step } from '../history/step'
import { isFilter, operationOf } from '../operations'
import { fluentCallOf, fluentMethod } from '../operations/methods'
import { ANCHOR_WIDTH } from '../series/anchors'
import { indicesOf } from '../series/selection'
import type { Series } from '../series/series'
import { formatTime, offsetIfRepeated, toEpoch } from '../time'
import { formatCount } from '../wording'
import { type Language, SYNTAX, type Syntax } from './syntax'

/** A hand selection in more pieces than this would be no code to read. */
const MOST_SPANS = 2000

type Span = [from: number, to: number, count: number, skip: number]

function spansOf({ anchors }: Step): Span[] {
  const runs = anchors?.runs ?? new Float64Array()
  return Array.from(
    { length: runs.length / ANCHOR_WIDTH },
    (_, k) => [...runs.subarray(k * ANCHOR_WIDTH, k * ANCHOR_WIDTH + 4)] as Span,
  )
}

/** Why calls would not give what this step gave, if they would not. */
function obstacleIn({ step, warnings, affected }: Entry): string | undefined {
  const spans = spansOf(step)
  if (warnings.includes(KEPT_RESULT)) return 'it keeps a result that an earlier release gave'
  if (spans.length > MOST_SPANS) return `its selection is in ${formatCount(spans.length)} pieces`
  const isWhole = !step.anchors || spans.reduce((sum, [, , count]) => sum + count, 0) === affected
  return isWhole ? undefined : 'the points that it was made on are not all as they were'
}

class Writer {
  private readonly zone: string

  constructor(
    private readonly series: Series,
    private readonly syntax: Syntax,
    private readonly variable: string,
  ) {
    this.zone = series.settings.timeZone
  }

  /** An edit with its filter, or either alone. */
  statement(action: readonly Entry[]): string {
    const { syntax, variable } = this
    const { step } = action[action.length - 1]
    const note = step.note ? { note: step.note } : {}
    if (isFilter(step.method)) return syntax.awaited(`${this.selection(action[0])}.indices()`)
    const receiver = action.length > 1 ? this.selection(action[0]) : variable
    const call = this.fluentCall(step, note)
    if (call) return syntax.awaited(`${receiver}.${call}`)
    // `apply` takes any edit, with a note. An empty selection leaves no step of its own.
    const selection = action.length > 1 ? receiver : `${variable}.select.at([])`
    const edit = syntax.literal([step.method, ...this.storedArguments(step)])
    return syntax.awaited(`${selection}.${this.call('apply', [edit], note)}`)
  }

  window([from, to]: readonly number[]): string {
    const ends = [from, to].map((time) => this.syntax.literal(this.time(time)))
    return this.syntax.awaited(`${this.variable}.${this.call('applyWindow', ends)}`)
  }

  private selection({ step, selection }: Entry): string {
    const { syntax } = this
    const select = `${this.variable}.select`
    if (step.method !== 'SELECTION') {
      const args = [step.method, ...this.storedArguments(step)].map(syntax.literal)
      return `${select}.${this.fluentCall(step) ?? this.call('where', args)}`
    }
    // By time, which stays true when rows come or go elsewhere. Only indices can keep an order of their own.
    const spans = spansOf(step)
    if (selection!.order || spans.length === 0)
      return `${select}.at(${syntax.literal(indicesOf(selection!))})`
    const during = ([from, to]: Span): string =>
      `${select}.during(${[from, to].map((time) => syntax.literal(this.time(time))).join(', ')})`
    const sharesTimes = (k: number): boolean =>
      spans[k][3] > 0 || (step.anchors!.repeats ?? []).some(([run]) => run === k)
    if (spans.length === 1 && !sharesTimes(0)) return during(spans[0])
    const lines = spans.map((span, k) => {
      const [, , count, skip] = span
      const indices = syntax.spread(
        `${during(span)}.indices()`,
        sharesTimes(k) ? [skip, skip + count] : undefined,
      )
      return `${syntax.indent}${indices},\n`
    })
    return `${select}.at([\n${lines.join('')}])`
  }

  private fluentCall({ method, args }: Step, more: object = {}): string | undefined {
    const found = fluentCallOf(method, args, this.series.settings)
    if (!found) return undefined
    const declared = fluentMethod(found.receiver, found.name)
    // What a step took from another record is not that record.
    if (declared.parameters.some(({ kind }) => kind === 'record' || kind === 'selection')) return undefined
    const parameters = found.parameters.map((value, k) => this.readable(value, declared.parameters[k].kind))
    const options = declared.options
      .filter(({ name }) => name in found.options)
      .map(({ name, kind }) => [name, this.readable(found.options[name], kind)])
    return this.call(
      found.name,
      parameters.map(this.syntax.literal),
      { ...Object.fromEntries(options), ...more },
      declared.parameters.length,
    )
  }

  private call(name: string, parameters: readonly string[], options: object = {}, places = 0): string {
    const { syntax } = this
    const fields = Object.entries(options).map(([key, value]) => [key, syntax.literal(value)] as const)
    const skipped =
      fields.length > 0
        ? Array<string>(Math.max(0, places - parameters.length)).fill(syntax.literal(null))
        : []
    const all = [...parameters, ...skipped, ...(fields.length > 0 ? [syntax.options(fields)] : [])]
    return `${syntax.name(name)}(${all.join(', ')})`
  }

  private storedArguments({ method, args }: Step): unknown[] {
    return args.map((value, k) => this.readable(value, operationOf(method).parameters[k].kind))
  }

  /** The value, with its times as text. */
  private readable(value: unknown, kind: string): unknown {
    if (kind === 'time') return this.time(value)
    if (!Array.isArray(value)) return value
    if (kind === 'times' || kind === 'range') return value.map((time) => this.time(time))
    if (kind === 'points') return value.map(([time, reading]) => [this.time(time), reading])
    if (kind !== 'visits') return value
    return value.map((visit) => ({ ...visit, time: this.time(visit.time), start: this.time(visit.start) }))
  }

  /** A time that text cannot give exactly stays a number. */
  private time(time: unknown): unknown {
    if (typeof time !== 'number') return time
    try {
      const text = formatTime(time, this.zone) + offsetIfRepeated(time, this.zone)
      return toEpoch(text, this.zone) === time ? text : time
    } catch {
      return time
    }
  }
}

export interface CodeOptions {
  language: Language
  /** The expression that gives the record. */
  variable: string
  /** The id of the one step to write. Without it, the whole history. */
  only?: string
}

/** Calls that give the same values as these steps gave. A step that no call would repeat exactly is refused. */
export function stepsAsCode(
  series: Series,
  entries: readonly Entry[],
  { language, variable, only }: CodeOptions,
): string {
  const syntax = SYNTAX[language]
  const writer = new Writer(series, syntax, variable)
  let next = 0
  const actions = actionsOf(entries.map(({ step }) => step)).map(({ length }) =>
    entries.slice(next, (next += length)),
  )
  const lines = actions.flatMap((action, k) => {
    const { step } = action[action.length - 1]
    if (only === undefined ? isFilter(step.method) : step.id !== only) return []
    const failure = action.find(({ error }) => error !== undefined)?.error
    if (failure !== undefined || needsSelection(action[0].step))
      return syntax.comment(`Step ${k + 1} failed, and is left out. ${failure ?? ''}`.trim())
    const obstacle = action.map(obstacleIn).find(Boolean)
    if (obstacle)
      throw new Error(`Step ${k + 1} cannot be written as code, since ${obstacle}. Use the script instead.`)
    return writer.statement(action)
  })
  if (lines.length === 0) throw new Error('There is no step to copy.')
  if (only !== undefined) return `${lines[0]}\n`
  const start = syntax.comment('These steps start from the raw data.')
  return [start, ...(series.window ? [writer.window(series.window)] : []), ...lines, ''].join('\n')
}
