import type { Entry } from '../history/entry'
import { newStepId, type Step } from '../history/step'
import { anchorsFromJson, anchorsToJson } from './anchors-json'
import type { QcScriptOperation } from './format'

/** A step in the script's JSON form. It shares its arguments with the step: do not change them. */
export function toOperation({
  method,
  args,
  id,
  origin,
  author,
  note,
  createdAt,
  anchors,
}: Step): QcScriptOperation {
  return {
    method,
    args: args as unknown[],
    id,
    origin,
    ...(author !== undefined && { author }),
    ...(note !== undefined && { note }),
    createdAt,
    ...(anchors && { anchors: anchorsToJson(anchors) }),
  }
}

/** The same, with how the step ran. */
export function entryToOperation({ step, execution, error }: Entry): QcScriptOperation {
  return { ...toOperation(step), execution: { ...execution }, ...(error !== undefined && { error }) }
}

/** The step for an operation of a parsed script. One from another tool gets an id, and counts as made by code. */
export function fromOperation(operation: QcScriptOperation): Step {
  const { method, args, id = newStepId(), origin = 'code', author, note, anchors } = operation
  return {
    id,
    origin,
    ...(author !== undefined && { author }),
    ...(note !== undefined && { note }),
    createdAt: operation.createdAt ?? new Date().toISOString(),
    method,
    args,
    ...(anchors && method === 'SELECTION' && { anchors: anchorsFromJson(anchors) }),
  }
}
