import { operationOf } from '../../kernel/engine/operations'
import type { Draft } from './frame-types'

/** Whether an edit holds a value or a time for each selected point. */
export const listsPoints = ({ method }: Pick<Draft, 'method'>): boolean =>
  operationOf(method).parameters.some(({ kind }) => kind === 'values' || kind === 'times')
