import { operationOf } from '../operations'
import type { TimeSpan } from '../series/series'
import type { Step } from './step'

type Call = Pick<Step, 'method' | 'args'>

/** The same step, with each open end of its span of time closed at that end of `span`. Other steps come back as they are. */
export function closeOpenEnds<S extends Call>(step: S, span: TimeSpan): S {
  const { parameters } = operationOf(step.method)
  const close = (ends: readonly unknown[]): unknown[] => {
    const [from, to] = ends.map((end) => (end === Infinity || end === -Infinity ? null : end))
    // A span that lies wholly outside the data must still not run backwards.
    return [
      from ?? (typeof to === 'number' ? Math.min(span[0], to) : span[0]),
      to ?? (typeof from === 'number' ? Math.max(span[1], from) : span[1]),
    ]
  }
  const args = [...step.args]
  const range = parameters.findIndex(({ kind }) => kind === 'range')
  const from = parameters.findIndex(({ name }, k) => name === 'from' && parameters[k + 1]?.name === 'to')
  if (range >= 0 && Array.isArray(args[range] ?? [])) args[range] = close((args[range] ?? []) as unknown[])
  else if (from >= 0) [args[from], args[from + 1]] = close(args.slice(from, from + 2))
  else return step
  return { ...step, args: Array.from(args, (value) => value ?? null) }
}

/** Whether the step would act on data that comes later. */
export const isOpenEnded = (step: Call): boolean =>
  closeOpenEnds(step, [-Infinity, Infinity]).args.flat().includes(Infinity)

/** Whether the step has a span of time, and that has an end. */
export const isBounded = (step: Call): boolean => closeOpenEnds(step, [0, 0]) !== step && !isOpenEnded(step)
