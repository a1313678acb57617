import type { Entry } from '../history/entry'
import { RULES, wasCorrected } from '../history/first-rules'
import { newStepId, type Step } from '../history/step'
import { anchorsFromJson, anchorsToJson } from './anchors-json'
import type { QcScriptOperation } from './format'

/** A step in the script's JSON form. It shares its arguments with the step: do not change them. */
export function toOperation({
  method,
  args,
  id,
  origin,
  importedFrom,
  author,
  note,
  createdAt,
  anchors,
  firstRules,
}: Step): QcScriptOperation {
  return {
    method,
    args: args as unknown[],
    id,
    origin,
    ...(importedFrom && { importedFrom }),
    ...(author !== undefined && { author }),
    ...(note !== undefined && { note }),
    createdAt,
    ...(!firstRules && wasCorrected({ method, args }) && { rules: RULES }),
    ...(anchors && { anchors: anchorsToJson(anchors, args[0]) }),
  }
}

/** The same, with how the step ran. */
export function entryToOperation({ step, execution, error }: Entry): QcScriptOperation {
  return { ...toOperation(step), execution: { ...execution }, ...(error !== undefined && { error }) }
}

/** Another tool's text, or the name of a contact as HydroServer's API gives one. */
function textIn(value: unknown): string | undefined {
  const text = (value as { name?: unknown } | null | undefined)?.name ?? value
  return typeof text === 'string' && text !== '' ? text : undefined
}

/** The step for an operation of a parsed script. One from another tool gets an id, and counts as made by code. */
export function fromOperation(operation: QcScriptOperation): Step {
  const { method, args, id = newStepId(), origin = 'code', importedFrom, anchors } = operation
  const { author = textIn(operation.performedBy), note = textIn(operation.comment) } = operation
  return {
    id,
    origin,
    ...(importedFrom && { importedFrom }),
    ...(author !== undefined && { author }),
    ...(note !== undefined && { note }),
    createdAt: operation.createdAt ?? new Date().toISOString(),
    method,
    args,
    // The first release gave every step an id.
    ...(operation.id !== undefined && !operation.rules && wasCorrected(operation) && { firstRules: true }),
    ...(anchors && method === 'SELECTION' && { anchors: anchorsFromJson(anchors) }),
  }
}

/**
 * The steps of a parsed script. An operation that was pasted still has its original's id, and gets one of its own:
 * the same one on every reading, so that nothing takes it for a new step.
 */
export function fromOperations(operations: readonly QcScriptOperation[]): Step[] {
  const taken = new Set(operations.map(({ id }) => id))
  const copies = new Map<string, number>()
  return operations.map(fromOperation).map((step) => {
    let copy = (copies.get(step.id) ?? 0) + 1
    while (copy > 1 && taken.has(`${step.id}-${copy}`)) copy++
    copies.set(step.id, copy)
    return copy === 1 ? step : { ...step, id: `${step.id}-${copy}` }
  })
}
