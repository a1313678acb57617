// What Python and its Node process say to each other, and what that process's two threads share.
import type { Frame } from './frames'

/** The cell that a call comes from. */
export interface CellState {
  /** Stands for this run of the cell. Without it, the call is a cell by itself. */
  run: string | null
  id: string | null
  hasFrontEnd: boolean
  /** The notebook's folder. */
  folder: string
  /** The handles that top-level variables hold. */
  variables: Record<string, number>
}

export interface Call {
  type: 'call'
  id: number
  /** Read the target's property, call its method, construct its class, or do nothing: Python has given up. */
  action: 'get' | 'call' | 'new' | 'withdrawn'
  /** These two are in the form that values.ts describes. */
  target: unknown
  args: unknown[]
  name: string
  cell: CellState
  /** Whether the cell ends with this call. */
  endsCell: boolean
  cwd: string
  /** Present when Python's environment has changed. */
  env?: Record<string, string>
}

export type FromPython =
  | Call
  | { type: 'interrupt'; id: number }
  | { type: 'release'; handle: number }
  | { type: 'comm_msg' | 'comm_close'; content: Record<string, unknown> }

export type FromInput = Frame<FromPython> | 'interrupt' | 'terminated' | 'closed'

/** Slots of `calls`: the id of the call that is running, and of the last that Python has given up. */
export const RUNNING = 0
export const GIVEN_UP = 1

export interface InputThreadData {
  interrupt: Int32Array
  signals: Int32Array
  calls: Int32Array
}
