/**
 * Jupyter's server closes the socket on a message near 10 MB. A character of JSON text takes at most six bytes
 * once it is quoted again, so a part of this many stays far below that.
 */
const PART_LENGTH = 500_000

/** A piece of the JSON text of one message from a browser. */
export interface Part {
  /** Tells apart the pages that show one editor. */
  client: string
  index: number
  count: number
  text: string
}

/** Cuts a message into parts small enough to send. */
export function toParts(client: string, message: unknown): Part[] {
  // Half of a surrogate pair would not survive the trip, so only ASCII is cut.
  const text = JSON.stringify(message).replace(
    /[\u0080-\uffff]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
  const count = Math.ceil(text.length / PART_LENGTH)
  return Array.from({ length: count }, (_, index) => ({
    client,
    index,
    count,
    text: text.slice(index * PART_LENGTH, (index + 1) * PART_LENGTH),
  }))
}

/** Puts messages together again. One that lost a part is dropped whole, and its sender sends it again. */
export class PartJoiner {
  private readonly begun = new Map<string, string[]>()

  /** The whole message, if this part completes one. */
  add({ client, index, count, text }: Part): unknown {
    const texts = index === 0 ? [] : this.begun.get(client)
    this.begun.delete(client)
    if (texts?.length !== index) return undefined
    texts.push(text)
    if (texts.length === count) return JSON.parse(texts.join(''))
    this.begun.set(client, texts)
    return undefined
  }
}
