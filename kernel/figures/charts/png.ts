import { deflateSync, gzipSync } from 'node:zlib'

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data])
  const framed = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)])
  framed.writeUInt32BE(data.length)
  // A gzip stream ends with the same CRC-32 that PNG wants; zlib.crc32 is newer than Node 20.0.
  const gzip = gzipSync(body, { level: 0 })
  framed.writeUInt32BE(gzip.readUInt32LE(gzip.length - 8), framed.length - 4)
  return framed
}

/** A PNG as a data address. `pixel` gives red, green, blue and opacity, from 0 to 255, counting rows from the top. */
export function pngAddress(width: number, height: number, pixel: (x: number, y: number) => number[]): string {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0])
  header.writeUInt32BE(width, 0)
  header.writeUInt32BE(height, 4)
  // Each row opens with a zero, which means that it is not filtered.
  const stride = 1 + 4 * width
  const rows = Buffer.alloc(stride * height)
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) rows.set(pixel(x, y), y * stride + 1 + 4 * x)
  const png = Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.alloc(0)),
  ])
  return `data:image/png;base64,${png.toString('base64')}`
}
