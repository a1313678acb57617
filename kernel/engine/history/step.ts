import type { Method } from '../operations'
import type { Origin } from '../operations/operation'
import type { Anchors } from '../series/anchors'
import { toHex } from '../series/hash'

/** Who made a step, and why. */
interface StepDetails {
  readonly origin: Origin
  readonly author?: string
  readonly note?: string
}

/** One filter or edit, as plain data that can be replayed on any copy of the series. */
export interface Step extends StepDetails {
  readonly id: string
  /** When the step was first made, in ISO 8601. Replaying it does not change this. */
  readonly createdAt: string
  readonly method: Method
  readonly args: readonly unknown[]
  /** On a `SELECTION`, these decide which points it takes; its indices are only for other tools. */
  readonly anchors?: Anchors
  /** The first release stored it, and its operation has been corrected since. */
  readonly firstRules?: true
  /** Where an imported step was first made. `origin` says who owns it now, and this what its quality codes say. */
  readonly importedFrom?: Origin
  /** Whether `applyScript` put it in this history. A script does not store this. */
  readonly replayed?: true
  /** Its script is the first release's and is replayed on the very data that it was saved with, so a repeated time that its anchors omit is not new. Nor is this stored. */
  readonly isOnOwnData?: true
}

/** A selection of more points than this is stored by its anchors alone. */
export const MOST_STORED_INDICES = 100_000

export const newStepId = (): string => Array.from(crypto.getRandomValues(new Uint32Array(2)), toHex).join('')

export function newStep(method: Method, args: readonly unknown[], details: StepDetails): Step {
  return { id: newStepId(), createdAt: new Date().toISOString(), method, args, ...details }
}
