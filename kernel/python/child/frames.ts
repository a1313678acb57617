/**
 * How messages cross the pipes. A frame is a count of parts and the length of each, as 32-bit little-endian numbers,
 * and then the parts: JSON first, then any buffers. gaugebook/_pipes.py is the other end.
 */
import fs from 'node:fs'
import type { OnReadOpts } from 'node:net'
import { shielded } from '../../engine/host'
import type { Bytes } from '../../jupyter/kernel'

export interface Frame<Message> {
  message: Message
  /** Each is the whole of its own `ArrayBuffer`, so any typed array can view it. */
  buffers: Uint8Array[]
}

const bytesOf = (part: Bytes): Uint8Array =>
  ArrayBuffer.isView(part)
    ? new Uint8Array(part.buffer, part.byteOffset, part.byteLength)
    : new Uint8Array(part)

/** Blocks until the pipe has taken all of it, so a busy step can still report progress, and nothing needs a copy. */
export function writeFrame(fd: number, message: object, buffers: readonly Bytes[] = []): void {
  const parts = [Buffer.from(JSON.stringify(message)), ...buffers.map(bytesOf)]
  const lengths = Uint32Array.of(parts.length, ...parts.map(({ length }) => length))
  // Half a frame would garble every later one.
  shielded(() => {
    for (const part of [Buffer.concat([bytesOf(lengths), parts[0]]), ...parts.slice(1)])
      for (let done = 0; done < part.length;) done += fs.writeSync(fd, part, done)
  })
}

/** Yields each array that is to be filled next. */
function* partsOf<Message>(deliver: (frame: Frame<Message>) => void): Generator<Uint8Array, never> {
  for (;;) {
    const count = new Uint32Array(1)
    yield bytesOf(count)
    const lengths = new Uint32Array(count[0])
    yield bytesOf(lengths)
    const [json, ...buffers] = Array.from(lengths, (length) => Buffer.allocUnsafeSlow(length))
    for (const part of [json, ...buffers]) if (part.length > 0) yield part
    deliver({ message: JSON.parse(json.toString()), buffers })
  }
}

/** A socket's `onread`, which has it read each part straight into place, and delivers each frame as it is completed. */
export function frameReader<Message>(deliver: (frame: Frame<Message>) => void): OnReadOpts {
  const parts = partsOf(deliver)
  let space = parts.next().value
  return {
    buffer: () => space,
    callback(count) {
      space = count < space.length ? space.subarray(count) : parts.next().value
      return true
    },
  }
}
