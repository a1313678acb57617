/** Replays a station's scripts, one for each variable, on its joined downloads. */
import path from 'node:path'
import { inspect } from 'node:util'
import type { ObservationRecord, QcScript } from '../../engine'
import { messageOf, quoted } from '../../engine/wording'
import { readScript } from '../../files/script-files'
import { readStation, type ReadStationOptions, Station } from '../../station'
import { writeStationFile } from '../../station/write-station'
import { inFlags } from '../read-flags'
import { type Batch, failure, makeFolder, type Outcome, outcomeOf } from './apply-to-file'
import { optionsFor, replayOn } from './replay-file'
import { writeOptions } from './write-flags'

export type StationFlags = Batch['flags'] & {
  out?: string
  format: string
  layout?: 'wide' | 'long'
  allColumns?: boolean
}

export interface NamedScript {
  file: string
  script: QcScript
}

export interface StationResult {
  /** One for each script that was replayed, whose `input` is that script. */
  outcomes: Outcome[]
  /** Where the station goes, whether or not it was written. */
  output?: string
  notes: string[]
}

/** `creek` for creek.temp.qc.json and creek.cond.qc.json. */
function stationName(files: readonly string[]): string {
  const [first, ...others] = files.map((file) =>
    path
      .basename(file)
      .replace(/(\.qc)?\.json$/i, '')
      .split('.')
      .slice(0, -1),
  )
  const differs = first.findIndex((part, k) => others.some((parts) => parts[k] !== part))
  return (differs < 0 ? first : first.slice(0, differs)).join('.') || 'station'
}

/** Reads the scripts, and refuses any that cannot be of one station. */
export async function readStationScripts(files: readonly string[]): Promise<NamedScript[]> {
  const scripts = await Promise.all(files.map(async (file) => ({ file, script: await readScript(file) })))
  for (const { file, script } of scripts) {
    const name = script.gaugebook?.name
    if (!name)
      throw new Error(`${file} does not say which variable it is for, so it cannot be one of a station's.`)
    const first = scripts.find((other) => other.script.gaugebook?.name === name)!
    if (first.file !== file)
      throw new Error(
        `${first.file} and ${file} are both for ${quoted(name)}. Name the scripts of one station.`,
      )
  }
  return scripts
}

/** How to read a script's variable, but for what is its alone. */
function sharedOptions(script: QcScript, flags: StationFlags): ReadStationOptions {
  const options = Object.entries(optionsFor(script, flags))
  return Object.fromEntries(
    options.filter(([key, value]) => value !== undefined && key !== 'column' && key !== 'unit'),
  )
}

export async function applyToStation(
  scripts: readonly NamedScript[],
  paths: readonly string[],
  flags: StationFlags,
): Promise<StationResult> {
  const name = stationName(scripts.map(({ file }) => file))
  const output = flags.out === undefined ? undefined : path.join(flags.out, `${name}.${flags.format}`)
  const notes: string[] = []
  // Most often every script was made from one read, and so one is enough.
  const reads = new Map<string, Promise<Station>>()
  const keyOf = (script: QcScript): string =>
    inspect(sharedOptions(script, flags), { depth: null, sorted: true })
  const replayed = new Map<string, ObservationRecord>()
  const outcomes: Outcome[] = []
  let whole: Station | undefined
  for (const { file, script } of scripts) {
    const { name: variable = '', derivedFrom } = script.gaugebook ?? {}
    if (derivedFrom) {
      notes.push(`${file} was left out: only its notebook can work out ${quoted(variable)}.`)
      continue
    }
    try {
      const options = sharedOptions(script, flags)
      const key = keyOf(script)
      const units = scripts.flatMap(({ script: other }) => {
        const { unit } = optionsFor(other, flags)
        const { name = '', derivedFrom } = other.gaugebook ?? {}
        return unit !== undefined && !derivedFrom && keyOf(other) === key ? [[name, unit]] : []
      })
      if (!reads.has(key))
        reads.set(key, readStation(paths, { ...options, units: Object.fromEntries(units) }))
      const station = await reads.get(key)!
      whole ??= station
      const record = station.get(variable)
      outcomes.push(outcomeOf(file, await replayOn(record, script, flags), { script, flags }))
      replayed.set(record.name!, record)
    } catch (error) {
      outcomes.push(failure(file, inFlags(messageOf(error))))
    }
  }
  if (outcomes.length === 0)
    throw new Error('Every script is of a derived series, which only its notebook can work out.')
  const others = whole?.names.filter((variable) => !replayed.has(variable)) ?? []
  const canWrite = outcomes.every(
    ({ status }) => status === 'ok' || (flags.writeAnyway && status !== 'error'),
  )
  if (output === undefined || !whole || !canWrite) return { outcomes, output, notes }

  if (others.length > 0 && !flags.allColumns)
    notes.push(
      `No script was named for ${others.map(quoted).join(', ')}. To write such columns as they were read, pass --all-columns.`,
    )
  const names = new Set([
    ...(flags.allColumns ? whole.names : whole.names.filter((one) => replayed.has(one))),
    ...replayed.keys(),
  ])
  const records = [...names].map((variable) => replayed.get(variable) ?? whole.get(variable))
  try {
    makeFolder(path.dirname(output))
    await writeStationFile(new Station(records), output, {
      ...writeOptions(flags),
      layout: flags.layout,
      quiet: true,
    })
    return { outcomes: outcomes.map((outcome) => ({ ...outcome, output })), output, notes }
  } catch (error) {
    return {
      outcomes: outcomes.map((outcome) => ({ ...outcome, ...failure(outcome.input, messageOf(error)) })),
      output,
      notes,
    }
  }
}
