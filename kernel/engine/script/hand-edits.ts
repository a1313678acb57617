import { stepNamer, stepNumbers } from '../history/numbering'
import { digestOfIndices } from './anchors-json'
import type { QcScriptOperation } from './format'

/** Warnings of changes to a script's text that do not do what their author may think. They need no data. */
export function handEditWarnings(operations: readonly QcScriptOperation[]): string[] {
  const firstWithId = new Map<string, number>()
  const [numbers, nameOf] = [stepNumbers(operations), stepNamer(operations)]
  return operations.flatMap((operation, index) => {
    const { id } = operation
    const warnings: string[] = []
    const original = id === undefined ? undefined : firstWithId.get(id)
    if (original !== undefined)
      warnings.push(
        `It has the same id as step ${numbers[original]}, as if pasted. Both run, as separate steps.`,
      )
    else if (id !== undefined) firstWithId.set(id, index)
    if (hasChangedIndices(operation))
      warnings.push(
        'Its indices were changed by hand, and are ignored, because its anchors decide. To select by index, delete its "anchors".',
      )
    return warnings.map((warning) => `${nameOf(index)}: ${warning}`)
  })
}

function hasChangedIndices({ method, args: [indices], anchors }: QcScriptOperation): boolean {
  if (method !== 'SELECTION' || !anchors || !Array.isArray(indices)) return false
  if (anchors.indexDigest !== undefined) return anchors.indexDigest !== digestOfIndices(indices)
  // Indices are never written without their digest.
  return indices.length > 0
}
