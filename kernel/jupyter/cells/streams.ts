import { StringDecoder } from 'node:string_decoder'

let callbacks: (() => void)[] = []

/** Calls back on the next tick. The console passes one callback for every line, and a tick each would pile up. */
function callBack(written: () => void): void {
  if (callbacks.push(written) > 1) return
  process.nextTick(() => {
    const due = callbacks
    callbacks = []
    for (const callback of due) callback()
  })
}

/** Sends what is written to stdout and stderr, and so what the console prints, to `print` instead. */
export function captureStreams(print: (stream: 'stdout' | 'stderr', text: string) => void): void {
  for (const name of ['stdout', 'stderr'] as const) {
    // One character's bytes may come in two writes.
    const decoder = new StringDecoder()
    process[name].isTTY = false
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const encoding = typeof rest[0] === 'string' ? (rest[0] as BufferEncoding) : undefined
      if (typeof chunk === 'string' && !encoding) print(name, chunk)
      else print(name, decoder.write(typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk))
      const written = rest.at(-1)
      if (typeof written === 'function') callBack(written as () => void)
      return true
    }
  }
}
