import { inspect } from 'node:util'
import type { MimeBundle } from './kernel'

const richDisplay = Symbol.for('Jupyter.display')

/** Node shortens long arrays and strings, but not an object of a million keys, which would freeze the page. */
const LONGEST_TEXT = 100_000

/** A value as the console would print it. */
function plainText(value: unknown): string {
  const text = inspect(value, { depth: 4, breakLength: 100 })
  if (text.length <= LONGEST_TEXT) return text
  return `${text.slice(0, LONGEST_TEXT)}\n... ${text.length - LONGEST_TEXT} more characters`
}

/** Checks a bundle and puts it in the form that JSON can carry: bytes become base64. */
export function encodeBundle(bundle: unknown): MimeBundle {
  const entries = typeof bundle === 'object' && bundle !== null ? Object.entries(bundle) : []
  if (entries.length === 0 || entries.some(([type]) => !/^[\w.+-]+\/[\w.+-]+$/.test(type)))
    throw new TypeError(
      `Cannot display ${inspect(bundle, { depth: 0, maxStringLength: 40 })}: expected an object keyed by MIME type, such as { 'text/html': '<b>Hi</b>' }.`,
    )
  return Object.fromEntries(
    entries.map(([type, data]) => [
      type,
      data instanceof Uint8Array ? Buffer.from(data).toString('base64') : data,
    ]),
  )
}

/** How a value is shown: by its `Symbol.for('Jupyter.display')` method if it has one, and always as plain text. */
export function bundleOf(value: unknown): MimeBundle | Promise<MimeBundle> {
  const render = (value as { [richDisplay]?: unknown } | null | undefined)?.[richDisplay]
  if (typeof render !== 'function') return { 'text/plain': plainText(value) }
  const complete = (rendered: unknown): MimeBundle => {
    const bundle = encodeBundle(rendered)
    bundle['text/plain'] ??= plainText(value)
    return bundle
  }
  const rendered: unknown = render.call(value)
  return rendered instanceof Promise ? rendered.then(complete) : complete(rendered)
}
