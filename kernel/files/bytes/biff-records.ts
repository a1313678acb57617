/** The records of which an .xls workbook is made, as Microsoft's [MS-XLS] describes them. */
import { streamDecoder } from './decode-text'

const CONTINUE = 0x3c

/** Reads one record's fields in turn, on into the records that continue it. */
export class BiffRecord {
  private part = 0
  private at = 0

  constructor(
    readonly type: number,
    private readonly parts: DataView[],
  ) {}

  /** Bytes left in the present part. */
  get left(): number {
    return this.parts[this.part].byteLength - this.at
  }

  get ended(): boolean {
    return this.left <= 0 && this.part === this.parts.length - 1
  }

  uint(bytes: 1 | 2 | 4): number {
    let value = 0
    for (let k = 0; k < bytes; k++) {
      if (this.left === 0) [this.part, this.at] = [this.part + 1, 0]
      value += this.parts[this.part].getUint8(this.at++) * 256 ** k
    }
    return value
  }

  double(): number {
    return this.parts[this.part].getFloat64((this.at += 8) - 8, true)
  }

  skip(bytes: number): this {
    for (let k = 0; k < bytes; k++) this.uint(1)
    return this
  }

  /** A number in four bytes: a whole one or the top of a double, perhaps in hundredths. */
  packedNumber(): number {
    const bits = this.uint(4)
    const double = new DataView(new ArrayBuffer(8))
    double.setUint32(0, bits & ~3)
    return (bits & 2 ? bits >> 2 : double.getFloat64(0)) / (bits & 1 ? 100 : 1)
  }

  /** Text of `length` characters. Before Excel 97 it is in the workbook's `encoding`, and since then in Unicode. */
  text(length: number, encoding: string | undefined): string {
    if (encoding) return streamDecoder(encoding)(Uint8Array.from({ length }, () => this.uint(1)))
    let flags = this.ended ? 0 : this.uint(1)
    const extras = (flags & 8 ? 4 * this.uint(2) : 0) + (flags & 4 ? this.uint(4) : 0)
    let text = ''
    while (text.length < length) {
      // Text that runs on into the next part says again how wide its characters are.
      if (this.left === 0) flags = this.uint(1)
      text += String.fromCharCode(this.uint(flags & 1 ? 2 : 1))
    }
    this.skip(extras)
    return text
  }
}

export function* biffRecords(stream: Uint8Array, at: number): Generator<BiffRecord> {
  const view = new DataView(stream.buffer, stream.byteOffset, stream.length)
  while (at + 4 <= stream.length) {
    const type = view.getUint16(at, true)
    const parts: DataView[] = []
    do {
      const length = view.getUint16(at + 2, true)
      parts.push(new DataView(stream.buffer, stream.byteOffset + at + 4, length))
      at += 4 + length
    } while (at + 4 <= stream.length && view.getUint16(at, true) === CONTINUE)
    yield new BiffRecord(type, parts)
  }
}
