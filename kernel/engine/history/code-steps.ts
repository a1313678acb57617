/** Steps that code makes. Each is named after what it does, so a later run can tell it again, and so can a second run of its cell. */
import { isFilter } from '../operations'
import { gather } from '../series/rows'
import type { Series } from '../series/series'
import { needsSelection } from './actions'
import { append } from './append'
import type { Entry } from './entry'
import { stepNumbers } from './numbering'
import type { Task } from './queue'
import type { Step } from './step'
import { identityOf } from './step-identity'
import type { Timeline } from './timeline'

/** A loop repeats a step on purpose, and must not bury its cell in warnings. */
const MOST_WARNINGS = 3

/** Whether the edit that has just run changed any time or value. */
function changedData({ columns }: Series, { patch, affected }: Entry): boolean {
  if (patch?.kind !== 'rewrite') return !!patch && affected > 0
  const now = patch.y && gather(columns.y, patch.runs)
  return !!now && patch.y!.some((before, k) => !Object.is(before, now[k]))
}

function ranTwice({ done }: Timeline, id: string, items: number): string {
  const place = done.findIndex(({ step }) => step.id === id)
  const number = stepNumbers(done.slice(0, place + 1).map(({ step }) => step))[place]
  return `Step ${number} did the same already, so it has now been done again. If you ran the cell twice, call the record’s undo() ${items > 1 ? 'twice' : 'once'}, or press Undo in the editor, to take this one back. Do not leave that call in the notebook.`
}

/** `next` is the step that will follow it in the same call. */
export function* appendFromCode(timeline: Timeline, series: Series, step: Step, next?: Step): Task<Entry> {
  const last = timeline.done.at(-1)?.step
  const action =
    needsSelection(step) && last && isFilter(last.method)
      ? [last, step]
      : isFilter(step.method) && next
        ? [step, next]
        : [step]
  // The first repeats are numbered. A loop may make very many, and those go by their place in the history.
  const idFor = (repeat: number): string => identityOf([...action, step], repeat)
  let repeat = 0
  while (timeline.has(idFor(repeat)))
    repeat = repeat < MOST_WARNINGS ? repeat + 1 : Math.max(repeat + 1, timeline.done.length)
  const entry = yield* append(timeline, series, { ...step, id: idFor(repeat) })
  if (repeat > 0 && repeat <= MOST_WARNINGS && changedData(series, entry))
    Object.assign(entry, { warnings: [ranTwice(timeline, idFor(0), action.length), ...entry.warnings] })
  return entry
}
