/**
 * Anchored runs as base64 text. Each run is five unsigned LEB128 numbers: its first time less the last time of the
 * run before, its last time less its first, its count, its skip and its digest. The first run counts from `EPOCH`.
 */
import { ANCHOR_WIDTH } from '../series/anchors'
import { toBase64 } from '../series/packed-numbers'

/** Before any observation, and near enough that differences from it stay exact. */
const EPOCH = -1e15

/** Undefined if a time cannot be written so, having a fraction of a millisecond or lying very far off. */
export function packRuns(runs: Float64Array): string | undefined {
  const bytes = new Uint8Array(runs.length * 8)
  let length = 0
  let before = EPOCH
  for (let k = 0; k < runs.length; k++) {
    const isTime = k % ANCHOR_WIDTH < 2
    if (isTime && !Number.isInteger(runs[k])) return undefined
    let rest = isTime ? runs[k] - before : runs[k]
    if (!Number.isSafeInteger(rest) || rest < 0) return undefined
    if (isTime) before = runs[k]
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[length++] = 128 + (rest % 128)
    bytes[length++] = rest
  }
  return toBase64(bytes.subarray(0, length))
}

export function unpackRuns(text: string): Float64Array {
  const damaged = new RangeError('is packed text that is damaged or cut short.')
  let binary: string
  try {
    binary = atob(text)
  } catch {
    throw damaged
  }
  const runs = new Float64Array(binary.length)
  let length = 0
  let before = EPOCH
  let value = 0
  let scale = 1
  for (let at = 0; at < binary.length; at++) {
    const byte = binary.charCodeAt(at)
    value += (byte % 128) * scale
    scale *= 128
    if (byte >= 128) continue
    if (!Number.isSafeInteger(value)) throw damaged
    runs[length] = length % ANCHOR_WIDTH < 2 ? (before += value) : value
    length++
    value = 0
    scale = 1
  }
  if (scale !== 1 || length % ANCHOR_WIDTH !== 0) throw damaged
  return runs.slice(0, length)
}
