import type { Picture } from '../../kernel/engine/plot'

export type Bytes = ArrayBuffer | ArrayBufferView

/** A message's buffers are views of one frame, at any alignment, so each is copied to be handed over. */
export function ownBuffer(bytes: Bytes): ArrayBuffer {
  const view = ArrayBuffer.isView(bytes) ? bytes : new DataView(bytes)
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength).slice().buffer
}

/** The line of a picture that has crossed a channel: its arrays come as bytes, and JSON has no infinities. */
export function readLine({ line }: Picture): Picture['line'] {
  const [x, y, missing] = [line.x, line.y, line.missing].map((bytes) => new Float64Array(ownBuffer(bytes)))
  return { ...line, x, y, missing, lowest: line.lowest ?? Infinity, highest: line.highest ?? -Infinity }
}
