/** Bytes as gzipped base64, which is safe inside any element of a page, whatever they hold. */

async function through(content: Uint8Array | string, stream: GenericTransformStream): Promise<Uint8Array> {
  const piped = new Blob([content as never]).stream().pipeThrough(stream)
  return new Uint8Array(await new Response(piped).arrayBuffer())
}

/** A multiple of three, so that pieces join with no padding between them. */
const PIECE = 3 * 8192

export async function packText(content: Uint8Array | string): Promise<string> {
  const bytes = await through(content, new CompressionStream('gzip'))
  const lines: string[] = []
  for (let at = 0; at < bytes.length; at += PIECE)
    lines.push(btoa(String.fromCharCode.apply(null, bytes.subarray(at, at + PIECE) as never)))
  return lines.join('\n')
}

export function unpackBytes(packed: string): Promise<Uint8Array> {
  const text = atob(packed)
  const bytes = new Uint8Array(text.length)
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at)
  return through(bytes, new DecompressionStream('gzip'))
}

export const unpackText = async (packed: string): Promise<string> =>
  new TextDecoder().decode(await unpackBytes(packed))
