import { promisify } from 'node:util'
import { SaxesParser } from 'saxes'
import yauzl from 'yauzl'
import { damagedFile } from '../file-error'
import { checkSize, LIMITS } from '../limits'
import type { Pace } from '../pace'

/** What to do with each piece of an XML part. Names come without their namespace prefix. */
interface XmlVisitor {
  open?(name: string, attributes: Record<string, string>): void
  text?(text: string): void
  close?(name: string): void
  /** Asked between chunks. */
  done?(): boolean
}

const local = (name: string): string => name.slice(name.indexOf(':') + 1)

/** The XML parts of a zip archive, each read as a stream. */
export class ZipParts {
  static async open(file: string, pace: Pace): Promise<ZipParts> {
    const parts = new ZipParts(file, pace)
    await parts.using(async (zip) => {
      await new Promise((resolve, reject) => {
        zip.on('entry', (entry: yauzl.Entry) => parts.entries.set(entry.fileName.toLowerCase(), entry))
        zip
          .on('entry', () => zip.readEntry())
          .on('end', resolve)
          .on('error', reject)
          .readEntry()
      }).catch((error) => parts.damaged(error))
    })
    return parts
  }

  private readonly entries = new Map<string, yauzl.Entry>()

  private constructor(
    private readonly file: string,
    private readonly pace: Pace,
  ) {}

  /** The unpacked size of a part, or undefined if there is none. */
  sizeOf(name: string): number | undefined {
    return this.entries.get(name.toLowerCase())?.uncompressedSize
  }

  /** Does nothing if there is no such part. */
  async parse(name: string, visitor: XmlVisitor): Promise<void> {
    const entry = this.entries.get(name.toLowerCase())
    if (!entry) return
    // yauzl stops a part that grows beyond the size it declares.
    checkSize(this.file, `${name}, unpacked,`, entry.uncompressedSize, LIMITS.documentBytes)
    const parser = new SaxesParser()
    parser.on('error', (error) => this.damaged(error))
    parser.on('opentag', (tag) => visitor.open?.(local(tag.name), tag.attributes))
    parser.on('text', (text) => visitor.text?.(text))
    parser.on('cdata', (text) => visitor.text?.(text))
    parser.on('closetag', (tag) => visitor.close?.(local(tag.name)))
    await this.using(async (zip) => {
      const stream = await promisify<yauzl.Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip))(
        entry,
      ).catch((error) => this.damaged(error))
      const chunks = stream[Symbol.asyncIterator]()
      const decoder = new TextDecoder()
      try {
        for (let read = 0; !visitor.done?.();) {
          const { done, value } = await chunks.next().catch((error) => this.damaged(error))
          if (done) return void parser.close()
          this.pace((read += value.length), entry.uncompressedSize)
          parser.write(decoder.decode(value as Buffer, { stream: true }))
        }
      } finally {
        await chunks.return?.()
      }
    })
  }

  private async using(work: (zip: yauzl.ZipFile) => Promise<void>): Promise<void> {
    const open = promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)
    const zip = await open(this.file, { lazyEntries: true, autoClose: false }).catch((error) =>
      this.damaged(error),
    )
    try {
      await work(zip)
    } finally {
      zip.close()
    }
  }

  private damaged(cause: unknown): never {
    throw damagedFile(this.file, 'workbook', cause)
  }
}
