import type { Step } from '../../engine/history/step'
import type { QcScriptOperation } from '../../engine/script/format'
import { toOperation } from '../../engine/script/operation-json'

/** A step as it crosses: the script's JSON form, less the indices that its anchors stand for. */
export const toWire = (step: Step): QcScriptOperation =>
  toOperation(step.anchors ? { ...step, args: [[]] } : step)
