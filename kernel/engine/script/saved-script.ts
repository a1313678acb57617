/** The editor's script file: its steps with their effects, and a fingerprint of the raw data that has been seen. */
import {
  type Action,
  actionsOf,
  idOf,
  isEdit,
  isMouseEdit,
  mainStep,
  needsSelection,
} from '../history/actions'
import { stepNamer } from '../history/numbering'
import { closeOpenEnds } from '../history/open-ends'
import { within } from '../operations/parameters'
import type { TimeSpan } from '../series/series'
import { isTime, toEpoch } from '../time'
import { type TimeUnit, timeUnitMultipliers } from '../vocabulary'
import { checkScript } from './check'
import { type Fingerprint, fingerprintFromJson, fingerprintToJson, spanOf } from './fingerprint'
import {
  EXTENDED_VERSION,
  FORMAT,
  isOfFirstRelease,
  type QcScript,
  type QcScriptHeader,
  type QcScriptOperation,
} from './format'
import { fromOperations, toOperation } from './operation-json'
import type { SavedStep } from './replay-plan'

export interface SavedScript {
  readonly createdAt: string
  readonly header: QcScriptHeader
  /** The span that the script says it was made on. */
  readonly span: TimeSpan
  /** Format 1 has none. */
  readonly seen?: Fingerprint
  readonly steps: readonly SavedStep[]
}

function stepsIn(operations: readonly QcScriptOperation[], replayed: ReadonlySet<string>): SavedStep[] {
  let next = 0
  const nameOf = stepNamer(operations)
  return actionsOf(fromOperations(operations)).flatMap((action) => {
    const { below, effect, error } = operations[(next += action.length) - 1]
    const name = nameOf(next - 1)
    // One that had failed when the file was written lost its filter to code, and is kept whole elsewhere.
    if (needsSelection(action[0]) && isMouseEdit(action) && error === undefined)
      throw new Error(`${name} has no filter before it to select its points.`)
    if (!isEdit(action) || needsSelection(action[0])) return []
    return {
      action,
      isOwn: isMouseEdit(action) && !replayed.has(idOf(action)),
      isBelow: below,
      effect: effect && within(`${name}: effect`, () => fingerprintFromJson(effect)),
    }
  })
}

/** Where the script does not say, a cell's step that follows a mouse edit was made below `edit`. */
function withCellsBelow(steps: SavedStep[], isSaid: boolean): SavedStep[] {
  const firstOwn = steps.findIndex(({ isOwn }) => isOwn)
  return isSaid ? steps : steps.map((step, place) => ({ ...step, isBelow: !step.isOwn && place > firstOwn }))
}

/** In the first release a mouse rule had no end. It stops where the data then did. */
function withRulesClosed(steps: readonly SavedStep[], span: TimeSpan): SavedStep[] {
  let seen = span
  return steps.map((step) => {
    const { action, isOwn } = step
    const closed = isOwn ? action.map((part) => closeOpenEnds(part, seen)) : action
    seen = widenedBy(action, seen)
    return { ...step, action: closed }
  })
}

/** The span that points may reach over once an action has moved some, or added some. */
function widenedBy(action: Action, [from, to]: TimeSpan): TimeSpan {
  const { method, args } = mainStep(action)
  if (method === 'SHIFT_DATETIMES') {
    // A month may have 31 days, and a year 366.
    const slack = args[1] === 'M' || args[1] === 'Y' ? 31 / 30 : 1
    const shift = Number(args[0]) * timeUnitMultipliers[args[1] as TimeUnit] * 1000 * slack || 0
    return [Math.floor(from + Math.min(shift, 0)), Math.ceil(to + Math.max(shift, 0))]
  }
  const listed = (method === 'ADD_POINTS' || method === 'ASSIGN_DATETIMES_BULK') && Array.isArray(args[0])
  for (const item of listed ? (args[0] as unknown[]) : []) {
    const [time] = [item].flat()
    if (isTime(time)) [from, to] = [Math.min(from, time), Math.max(to, time)]
  }
  return [from, to]
}

/** The steps of a checked script that has Gaugebook's header. */
export function readSavedScript(script: QcScript, header: QcScriptHeader): SavedScript {
  const replayed = new Set(header.replayed)
  const steps = stepsIn(script.operations, replayed)
  for (const { place, operations } of header.setAside ?? []) {
    const aside = stepsIn(checkScript({ ...script, operations }).operations, replayed)
    // Format 1 counted places among the mouse edits alone.
    const counted = header.format > 1 ? steps : steps.filter(({ isOwn }) => isOwn)
    const at = place < counted.length ? steps.indexOf(counted[place]) : steps.length
    steps.splice(at, 0, ...aside.map((step) => ({ ...step, isAside: true })))
  }
  const span = [toEpoch(script.window.startDate, 'UTC'), toEpoch(script.window.endDate, 'UTC')] as const
  const { seen } = header
  return {
    createdAt: script.createdAt,
    header,
    span,
    seen: seen && within('gaugebook.seen', () => fingerprintFromJson(seen)),
    steps: withCellsBelow(isOfFirstRelease(header) ? withRulesClosed(steps, span) : steps, !!seen),
  }
}

/** The script to write. It holds no timings and no indices, so a step keeps its bytes until it changes. */
export function writeSavedScript({ createdAt, header, span, seen, steps }: SavedScript): QcScript {
  const ids = new Set<string>()
  function operationsOf({ action, isBelow, effect }: SavedStep): QcScriptOperation[] {
    const operations = action.map((step) => {
      // Two cells' steps can have one id, if they never ran together.
      let { id } = step
      for (let copy = 2; ids.has(id); copy++) id = `${step.id}-${copy}`
      ids.add(id)
      return toOperation({ ...step, id, args: step.anchors ? [[]] : step.args })
    })
    Object.assign(operations[operations.length - 1], {
      below: isBelow || undefined,
      effect: effect && fingerprintToJson(effect),
    })
    return operations
  }
  const operations = steps.flatMap((step) => (step.isAside ? [] : operationsOf(step)))
  const setAside = steps.flatMap((step, place) =>
    step.isAside ? { place, operations: operationsOf(step) } : [],
  )
  const replayed = steps.flatMap(({ action, isOwn }) => (!isOwn && isMouseEdit(action) ? idOf(action) : []))
  const [startDate, endDate] = (spanOf(seen ?? []) ?? span).map((time) => new Date(time).toISOString())
  // These go last whoever made the header, so that a script that is read and written again keeps its bytes.
  const last = {
    source: header.source,
    result: header.result,
    seen: seen && fingerprintToJson(seen),
    replayed: replayed.length > 0 ? replayed : undefined,
    setAside: setAside.length > 0 ? setAside : undefined,
  }
  const first = Object.fromEntries(Object.entries(header).filter(([name]) => !(name in last)))
  return {
    version: EXTENDED_VERSION,
    createdAt,
    window: { startDate, endDate },
    gaugebook: { ...first, format: FORMAT, rules: undefined, ...last },
    operations,
  }
}
