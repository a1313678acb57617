import { CHUNK_POINTS, type ChunkLayout, type RawDataInfo, unpackChunk } from '../../kernel/session/messages'
import { observationsOf } from '../../kernel/engine/raw-copy'
import { ObservationRecord } from '../../kernel/engine/record'
import type { RawData } from '../../kernel/engine/series/raw-data'

/** Chunks asked for and not yet here: enough to keep the line busy, and a bound on what the server holds. */
const CHUNKS_IN_FLIGHT = 4

/** Fetches a series' raw columns from the kernel, a few chunks at a time. */
export class ColumnDownload {
  private readonly raw: RawData
  private readonly awaited = new Set<number>()
  private next = 0
  private arrived = 0
  private arrivedWhenChecked = -1

  constructor(
    readonly source: RawDataInfo,
    private readonly fetch: (from: number) => void,
  ) {
    const { length, hasQuality, qualifierSets } = source
    this.raw = {
      x: new Float64Array(length),
      y: new Float64Array(length),
      quality: hasQuality ? new Uint32Array(length) : undefined,
      tags: qualifierSets ? new Uint16Array(length) : undefined,
    }
    this.askForMore()
  }

  /** From 0 to 1. */
  get progress(): number {
    return this.done ? 1 : Math.min(1, (this.arrived * CHUNK_POINTS) / this.source.length)
  }

  get done(): boolean {
    return this.awaited.size === 0
  }

  receive(layout: ChunkLayout, buffers: ArrayBuffer[]): void {
    if (!this.awaited.delete(layout.from)) return
    unpackChunk(this.raw, layout, buffers)
    this.arrived++
    this.askForMore()
  }

  /** Asks again if nothing has come since the last call. On a slow line the chunks are only late, and must not be doubled. */
  askAgainIfStalled(): void {
    if (this.arrived === this.arrivedWhenChecked) for (const from of this.awaited) this.fetch(from)
    this.arrivedWhenChecked = this.arrived
  }

  toRecord(name: string, unit: string): ObservationRecord {
    const { timeZone, dialect, noDataValue, qualifierSets } = this.source
    return new ObservationRecord(observationsOf(this.raw, qualifierSets ?? []), {
      name: name || undefined,
      unit: unit || undefined,
      timeZone,
      dialect,
      noDataValue: noDataValue ?? NaN,
    })
  }

  private askForMore(): void {
    for (
      ;
      this.awaited.size < CHUNKS_IN_FLIGHT && this.next < this.source.length;
      this.next += CHUNK_POINTS
    ) {
      this.awaited.add(this.next)
      this.fetch(this.next)
    }
  }
}
