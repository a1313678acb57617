/** What a step does, as 16 hex digits. A step that code makes is named by this, so it has the same id on every run. */
import { operationOf } from '../operations'
import { mix, remix, toHex } from '../series/hash'
import { isList } from '../wording'
import type { Step } from './step'

const float = new Float64Array(1)
const words = new Int32Array(float.buffer)

function digestOf(data: unknown): string {
  let [first, second] = [1, 2]
  function add(word: number): void {
    first = mix(first, word)
    second = remix(second, word)
  }
  function visit(value: unknown): void {
    if (typeof value === 'number') {
      float[0] = value + 0
      add(words[0])
      add(words[1])
    } else if (isList(value)) {
      add(value.length)
      for (let k = 0; k < value.length; k++) visit(value[k])
    } else if (typeof value === 'object' && value !== null)
      visit(Object.entries(value).filter(([, item]) => item != null))
    else for (const character of `${value ?? ''};`) add(character.codePointAt(0)!)
  }
  visit(data)
  return toHex(mix(first, 0)) + toHex(remix(second, 0))
}

const digests = new WeakMap<Step, string>()

function digestOfStep(step: Step): string {
  let digest = digests.get(step)
  if (digest !== undefined) return digest
  const { parameters } = operationOf(step.method)
  // What a step took from another record grows every month, while its cell stays the same.
  const args = step.args.map((value, k) =>
    parameters[k]?.kind === 'taken' ? (value as { name?: unknown } | null)?.name : value,
  )
  digests.set(step, (digest = digestOf([step.method, step.anchors?.runs ?? args])))
  return digest
}

/** Of steps that go together, such as a filter and its edit. `salt` tells repeats apart. */
export const identityOf = (steps: readonly Step[], salt = 0): string =>
  digestOf([steps.map(digestOfStep), salt])
