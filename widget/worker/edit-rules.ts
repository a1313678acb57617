import { isOpenEnded } from '../../kernel/engine/history/open-ends'
import { operationOf } from '../../kernel/engine/operations'
import type { Draft } from './frame-types'

/** Whether an edit holds a value or a time for each selected point. */
export const listsPoints = ({ method }: Pick<Draft, 'method'>): boolean =>
  operationOf(method).parameters.some(({ kind }) => kind === 'values' || kind === 'times')

export const NOTE_NEEDED = 'Note: say why.'

export function lacksNote({ method }: Pick<Draft, 'method'>, note = ''): boolean {
  const operation = operationOf(method)
  return operation.kind === 'edit' && Boolean(operation.needsNote) && !note.trim()
}

/** Whether its form offers to let it act on later data. Nobody can approve what they have not seen. */
export const mayReachFuture = (draft: Pick<Draft, 'method' | 'args'>): boolean =>
  isOpenEnded(draft) && operationOf(draft.method).menu !== 'Approval'
