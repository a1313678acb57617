import { unzipSync } from 'fflate'
import { SaxesParser } from 'saxes'
import { checkSize, LIMITS } from '../limits'
import { nextTurn, type ByteSource } from './byte-source'
import { damagedFile } from './damaged-file'

const PIECE_BYTES = 65_536

/** What to do with each piece of an XML part. Names come without their namespace prefix. */
interface XmlVisitor {
  open?(name: string, attributes: Record<string, string>): void
  text?(text: string): void
  close?(name: string): void
  /** Asked between chunks. */
  done?(): boolean
}

const local = (name: string): string => name.slice(name.indexOf(':') + 1)

/** The parts of a zip archive. */
export class ZipParts {
  static async open(source: ByteSource): Promise<ZipParts> {
    checkSize(source.name, 'the archive', source.size, LIMITS.archiveBytes)
    return new ZipParts(source, await source.read(0, source.size))
  }

  private readonly sizes = new Map<string, number>()
  /** A sheet is gone through more than once. */
  private last: { name: string; bytes: Uint8Array } | undefined

  private constructor(
    private readonly source: ByteSource,
    private readonly archive: Uint8Array,
  ) {
    this.unzip(({ name, originalSize }) => !this.sizes.set(name.toLowerCase(), originalSize))
  }

  has(name: string): boolean {
    return this.sizes.has(name.toLowerCase())
  }

  /** A part's bytes. None is unpacked beyond the size that it declares. */
  bytesOf(name: string): Uint8Array {
    if (this.last?.name === name) return this.last.bytes
    const key = name.toLowerCase()
    checkSize(this.source.name, `${name}, unpacked,`, this.sizes.get(key) ?? 0, LIMITS.documentBytes)
    const [bytes = new Uint8Array(0)] = this.unzip((entry) => entry.name.toLowerCase() === key)
    this.last = { name, bytes }
    return bytes
  }

  /** Goes through a part that is XML. Does nothing if there is no such part. */
  async parse(name: string, visitor: XmlVisitor): Promise<void> {
    if (!this.has(name)) return
    const bytes = this.bytesOf(name)
    const parser = new SaxesParser()
    parser.on('error', (error) => this.damaged(error))
    parser.on('opentag', (tag) => visitor.open?.(local(tag.name), tag.attributes))
    parser.on('text', (text) => visitor.text?.(text))
    parser.on('cdata', (text) => visitor.text?.(text))
    parser.on('closetag', (tag) => visitor.close?.(local(tag.name)))
    const decoder = new TextDecoder()
    for (let start = 0, piece = 1; start < bytes.length; start += PIECE_BYTES) {
      if (visitor.done?.()) return
      if (piece++ % 16 === 0) await nextTurn()
      this.source.pace(start, bytes.length)
      parser.write(decoder.decode(bytes.subarray(start, start + PIECE_BYTES), { stream: true }))
    }
    parser.close()
  }

  private unzip(filter: (entry: { name: string; originalSize: number }) => boolean): Uint8Array[] {
    try {
      return Object.values(unzipSync(this.archive, { filter }))
    } catch (error) {
      return this.damaged(error)
    }
  }

  private damaged(cause: unknown): never {
    throw damagedFile(this.source.name, 'workbook', cause)
  }
}
