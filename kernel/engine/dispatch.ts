import type { StepRunner } from './fluent'
import type { Entry } from './history/entry'
import { newStep } from './history/step'
import { warnInCell } from './host'
import { type Holding, holdings, withTaken } from './lenders'
import type { EditOptions } from './method-options'
import { type Call, type EnumFilterOperations, checkArguments, isFilter, operationOf } from './operations'
import { callOf, fluentMethod, namedValues } from './operations/methods'
import type { Filter } from './operations/operation'
import { indicesOf, type Selection } from './series/selection'
import { messageOf, quoted } from './wording'

/** Reads the two ways to call `dispatch`: one method with its arguments, or a list of such calls. */
export function callsOf(first: unknown, args: readonly unknown[], only?: 'filter' | 'edit'): readonly Call[] {
  if (Array.isArray(first) && (args.length > 0 || !first.every(Array.isArray)))
    throw new TypeError('A chain is one list of steps, each a list: dispatch([[method, ...args], …]).')
  const calls = (Array.isArray(first) ? first : [[first, ...args]]) as readonly Call[]
  calls.forEach(([method]) => {
    const { kind } = operationOf(method)
    if (only && kind !== only)
      throw new TypeError(`${method} is not ${only === 'edit' ? 'an edit' : 'a filter'}. Use dispatch.`)
  })
  return calls
}

/** Turns calls made in code into steps of a history. */
export function runnerFor(own: Holding, author: string | undefined): StepRunner {
  const { history } = own
  const { series } = history
  async function perform(calls: readonly Call[], note?: string): Promise<Entry[]> {
    const entries = await history.run(
      withTaken(own, calls).map(([method, ...args]) =>
        newStep(method, args, {
          origin: 'code',
          ...(author ? { author } : {}),
          ...(note && !isFilter(method) ? { note } : {}),
        }),
      ),
    )
    for (const { step, warnings } of entries)
      for (const warning of warnings) warnInCell(`${step.method}: ${warning}`)
    return entries
  }

  const runner: StepRunner = {
    async dispatch(calls) {
      const selection = (await perform(calls)).findLast((entry) => entry.selection)?.selection
      return selection ? indicesOf(selection) : []
    },

    async run(calls, options = {}) {
      return (await perform(calls, noteOf(options))).at(-1)?.affected ?? 0
    },

    async find(call) {
      const [[method, ...args]] = withTaken(own, callsOf([call], [], 'filter'))
      const filter = operationOf(method) as Filter
      try {
        const checked = checkArguments(method, args, series.settings.timeZone)
        return await history.read(() => {
          const warned = (found: Selection): Selection => {
            for (const warning of filter.warnings?.(series, found.runs, ...checked) ?? [])
              warnInCell(`${method}: ${warning}`)
            return found
          }
          const found = filter.select(series, ...checked)
          return found instanceof Promise ? found.then(warned) : warned(found)
        })
      } catch (error) {
        throw new Error(`${method}: ${messageOf(error)}`)
      }
    },

    lend: (selection, filter) => void holdings.set(selection, { ...own, filter }),

    filterOf(name, values) {
      const method = fluentMethod('select', name)
      return callOf(method, namedValues(method, values), series.settings) as Call<EnumFilterOperations>
    },

    async runMethod(name, values, filter) {
      const method = fluentMethod(filter ? 'selection' : 'record', name)
      const given = namedValues(method, values)
      const edit = callOf(method, given, series.settings)
      return runner.run(filter ? [filter, edit] : [edit], { note: given.note as string | undefined })
    },
  }
  return runner
}

function noteOf(options: EditOptions): string | undefined {
  const { note, ...others } = options
  if (
    typeof options !== 'object' ||
    Object.keys(others).length > 0 ||
    (note !== undefined && typeof note !== 'string')
  )
    throw new TypeError(`An edit's options must be { note: 'some text' }, not ${quoted(options)}.`)
  return note
}
