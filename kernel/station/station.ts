import { checkOptions, TEXT } from '../engine/check-options'
import type { EditOptions, FilterOptions } from '../engine/method-options'
import { within } from '../engine/operations/parameters'
import type { QartodConfig } from '../engine/qartod/config'
import { recordsWithTests } from '../engine/qartod/document'
import { engineOf, type ObservationRecord } from '../engine/record'
import { type TimeInput, toEpoch } from '../engine/time'
import { quoted } from '../engine/wording'

/** Options of a `Station`. */
export interface StationOptions {
  /** The site's name. Its scripts are named after it, as in `main-street.temp.qc.json`. */
  name?: string
}

const simplified = (name: string): string => name.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase()

const fullName = ({ name = '' }: ObservationRecord): string[] => [name]

/** 'Temp' for 'Temp, °F (LGR S/N: 1)', and 'Depth' for 'Depth m'. */
function shortNames({ name = '', unit }: ObservationRecord): string[] {
  const stems = [...name.matchAll(/[,([]/g)].map(({ index }) => name.slice(0, index))
  return unit && name.endsWith(` ${unit}`) ? [...stems, name.slice(0, -unit.length)] : stems
}

const stations = new WeakMap<ObservationRecord, WeakRef<Station>[]>()

/** The stations that a record is a variable of. */
export const stationsOf = (record: ObservationRecord): Station[] =>
  (stations.get(record) ?? []).flatMap((station) => station.deref() ?? [])

/**
 * The variables of one site. Each is an ordinary record, with a history and a script of its own.
 * @example const site = new Station([temp, cond], { name: 'main-street' })
 */
export class Station implements Iterable<ObservationRecord> {
  readonly name: string | undefined
  readonly #records = new Map<string, ObservationRecord>()

  /** Takes records that each have a name of their own. They are not copied. */
  constructor(records: Iterable<ObservationRecord>, options: StationOptions = {}) {
    if (typeof records !== 'object' || !records?.[Symbol.iterator])
      throw new TypeError(`A station needs a list of records, such as [temp, cond], not ${quoted(records)}.`)
    if (options.name !== undefined && typeof options.name !== 'string')
      throw new TypeError(`A station's name must be text, not ${quoted(options.name)}.`)
    this.name = options.name
    for (const record of records) {
      engineOf(record)
      const { name } = record
      if (!name?.trim())
        throw new RangeError(
          `Record ${this.#records.size + 1} has no name, and a station's variables each need one.`,
        )
      // Names that differ only in case would share a script file on Windows and macOS.
      if (this.names.some((other) => simplified(other) === simplified(name)))
        throw new RangeError(
          `Two records are named ${quoted(name)}. A station's variables each need their own name.`,
        )
      this.#records.set(name, record)
      stations.set(
        record,
        [...stationsOf(record), this].map((station) => new WeakRef(station)),
      )
    }
    if (this.#records.size === 0) throw new RangeError('A station needs at least one record.')
  }

  /** The names of the variables, in order. */
  get names(): string[] {
    return [...this.#records.keys()]
  }

  /** The warnings of all the variables. One that only some of them have starts with their names. */
  get warnings(): string[] {
    const holders = new Map<string, Set<string>>()
    for (const [name, record] of this.#records)
      for (const warning of record.warnings)
        holders.set(warning, (holders.get(warning) ?? new Set()).add(name))
    return [...holders].map(([warning, names]) =>
      names.size === this.#records.size || (names.size === 1 && warning.startsWith(`${[...names][0]} `))
        ? warning
        : `${[...names].join(', ')}: ${warning}`,
    )
  }

  /** The record of a variable. Case does not matter, and a unit or a serial number in its name may be left out. */
  get(name: string): ObservationRecord {
    const wanted = simplified(String(name))
    for (const namesOf of [fullName, shortNames]) {
      const found = [...this].filter((record) => namesOf(record).map(simplified).includes(wanted))
      if (found.length === 1) return found[0]
      if (found.length > 1)
        throw new RangeError(
          `${quoted(name)} fits several variables: ${found.map((one) => quoted(one.name)).join(', ')}.`,
        )
    }
    throw new RangeError(
      `${this.name ?? 'The station'} has no variable ${quoted(name)}. It has ${this.names.map(quoted).join(', ')}.`,
    )
  }

  /** The time up to which every variable is approved, or null if one of them has no approval. */
  get approvedUntil(): Date | null {
    const ends = [...this].map(({ approvedUntil }) => approvedUntil?.getTime() ?? NaN)
    return ends.some(Number.isNaN) ? null : new Date(Math.min(...ends))
  }

  /**
   * Signs off the span between two times, both included, in every variable. Later edits skip it. Null stands for the
   * first or last point. Resolves to the number of points.
   * @example await site.approve('2024-06-01', '2024-07-01', { note: 'June' })
   */
  approve(from: TimeInput | null, to: TimeInput | null, options: EditOptions = {}): Promise<number> {
    return this.#inEveryVariable('approve', from, to, options)
  }

  /**
   * Withdraws the approval between two times, both included, in every variable. Resolves to the number of points.
   * @example await site.unapprove('2024-06-10', '2024-06-12', { note: 'The sonde was out of the water' })
   */
  unapprove(from: TimeInput | null, to: TimeInput | null, options: EditOptions = {}): Promise<number> {
    return this.#inEveryVariable('unapprove', from, to, options)
  }

  /** Calls `acceptDoubts` on each variable. A change to approved values stays a doubt. */
  async acceptDoubts(): Promise<void> {
    for (const record of this) if (record.doubts.length > 0) await record.acceptDoubts()
  }

  /**
   * Runs QARTOD tests on each variable that ioos_qc's configuration has a stream for, and writes their results into the
   * quality codes. Resolves to the number of points tested.
   * @example await site.flagQartod(await readQartodConfig('qartod.yaml'))
   */
  async flagQartod(config: QartodConfig, options: EditOptions & FilterOptions = {}): Promise<number> {
    return inAllOrNone(recordsWithTests([...this], config), (record) => record.flagQartod(config, options))
  }

  /** Text is read in the first variable's zone, so that all get the same span. */
  async #inEveryVariable(
    method: 'approve' | 'unapprove',
    from: TimeInput | null,
    to: TimeInput | null,
    options: EditOptions,
  ): Promise<number> {
    checkOptions(method, options, { note: TEXT })
    const [{ timeZone }] = this
    const [start, end] = Object.entries({ from, to }).map(([name, time]) =>
      time === null ? null : within(`${method}: ${name}`, () => toEpoch(time, timeZone)),
    )
    return inAllOrNone(this, (record) => record[method](start, end, options))
  }

  [Symbol.iterator](): Iterator<ObservationRecord> {
    return this.#records.values()
  }
}

/** Makes one step in each record, and undoes them if one fails. Resolves to the number of points. */
async function inAllOrNone(
  records: Iterable<ObservationRecord>,
  step: (record: ObservationRecord) => Promise<number>,
): Promise<number> {
  const done: ObservationRecord[] = []
  let count = 0
  try {
    for (const record of records) {
      count += await step(record)
      done.push(record)
    }
  } catch (error) {
    for (const record of done) await record.undo()
    throw error
  }
  return count
}

/** A station's records, or the one record. */
export function recordsOf(given: Station | ObservationRecord): ObservationRecord[] {
  if (given instanceof Station) return [...given]
  engineOf(given)
  return [given]
}
