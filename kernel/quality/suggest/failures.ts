/** What one event did to several variables is one decision. */
import { counted } from '../../engine/wording'
import { DAY, HOUR } from './days'
import { isOutage } from './fault'
import type { Failure, VariableFault } from './suggestion'

/** Faults this brief are one event if they meet at all. */
const BRIEF = 3 * HOUR
/** Longer ones must share this much of the longer. */
const SHARED = 1 / 3
/**
 * An outage of up to this long takes in those that lie within it. A sensor that is dead for longer is another story,
 * unless they begin or end together.
 */
const LONGEST_HOST = 14 * DAY

const lengthOf = ({ start, end }: VariableFault): number => end - start

function belongs(fault: VariableFault, longer: VariableFault): boolean {
  const shared = Math.min(fault.end, longer.end) - Math.max(fault.start, longer.start)
  if (shared < 0 || fault.variable === longer.variable) return false
  if (lengthOf(longer) <= BRIEF || shared >= SHARED * lengthOf(longer)) return true
  if (!isOutage(fault) || !isOutage(longer) || shared < lengthOf(fault) / 2) return false
  const apart = Math.min(Math.abs(fault.start - longer.start), Math.abs(fault.end - longer.end))
  return lengthOf(longer) <= LONGEST_HOST || apart <= BRIEF
}

/** The variables that some faults touch, each once. */
const variablesOf = (parts: readonly VariableFault[]): string[] => [
  ...new Set(parts.map(({ variable }) => variable)),
]

/** A number of points, as `counted` writes it. */
const POINTS = /([\d,]+) points?/

/** The fixes of one variable in words, with the points of like fixes added up. */
export function actionIn(name: string, parts: readonly VariableFault[]): string {
  const totals = new Map<string, number>()
  for (const { action } of parts.filter(({ variable }) => variable === name)) {
    const words = action.replace(POINTS, counted(1))
    totals.set(words, (totals.get(words) ?? 0) + Number(POINTS.exec(action)?.[1].replaceAll(',', '') ?? 0))
  }
  return Array.from(totals, ([words, total]) => words.replace(POINTS, counted(total))).join(', ')
}

/** The faults of one event as one, named by the strongest. */
export function failureOf(parts: readonly VariableFault[]): Failure {
  const { kind, score, reason, variable } = parts.reduce((a, b) => (b.score > a.score ? b : a))
  const variables = variablesOf(parts)
  return {
    start: parts.reduce((least, { start }) => Math.min(least, start), Infinity),
    end: parts.reduce((most, { end }) => Math.max(most, end), -Infinity),
    reason: `${variable}: ${reason}`,
    score,
    kind,
    action: variables
      .map((name) => (variables.length > 1 ? `${name}: ` : '') + actionIn(name, parts))
      .join('; '),
    variables,
    parts,
  }
}

/** Groups the faults of a site's variables by event, the strongest first. */
export function failuresOf(faults: readonly VariableFault[]): Failure[] {
  const places = new Map(faults.map((fault, k) => [fault, k]))
  const groups: VariableFault[][] = []
  /** The groups whose longest fault touches each day, so that a fault is compared with few others. */
  const byDay = new Map<number, VariableFault[][]>()
  const daysOf = ({ start, end }: VariableFault): number[] => {
    const first = Math.floor(start / DAY)
    return Array.from({ length: Math.floor(end / DAY) - first + 1 }, (_, k) => first + k)
  }
  for (const fault of faults.toSorted((a, b) => lengthOf(b) - lengthOf(a))) {
    const days = daysOf(fault)
    const group = days.flatMap((day) => byDay.get(day) ?? []).find(([longest]) => belongs(fault, longest))
    if (group) group.push(fault)
    else {
      groups.push([fault])
      for (const day of days) (byDay.get(day) ?? byDay.set(day, []).get(day)!).push(groups.at(-1)!)
    }
  }
  return groups
    .map((parts) => failureOf(parts.sort((a, b) => places.get(a)! - places.get(b)!)))
    .sort((a, b) => b.score - a.score || a.start - b.start)
}

/** Equal for faults of one kind, in the same variables, that are mended by the same edits. No drift is like another. */
export function likenessOf(parts: readonly VariableFault[]): string {
  const traits = parts.map(({ variable, kind, fix: [filter, edit] }) =>
    JSON.stringify([variable, kind, edit, edit[0] === 'DRIFT_CORRECTION' && filter]),
  )
  return [...new Set(traits)].sort().join()
}
