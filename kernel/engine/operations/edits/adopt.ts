import { throwIfInterrupted } from '../../host'
import { isProtected, validityOf } from '../../quality-code'
import { approvalAt } from '../../series/approvals'
import { clockDifference } from '../../series/clock-difference'
import { ADDED, allocateRows, gather, mapRows, type Rows } from '../../series/rows'
import { type Runs, RunsBuilder } from '../../series/runs'
import type { Series, TimeSpan } from '../../series/series'
import { counted, formatCount } from '../../wording'
import type { Edit, EditResult } from '../operation'
import { type OtherRecord, unpackColumns } from '../taken'
import { eachTime, sameRows, type TakenCorrections, takenCorrections } from './adopted-corrections'
import { placeRows } from './place-rows'

/** The span adopted, less whatever has gone from either end of the raw data since. */
function spanInData(
  { raw: { x }, rawSpan: [start, end] }: Series,
  { span, rawSpan }: TakenCorrections,
): TimeSpan {
  if (start === end) return rawSpan.length === 0 ? [span[0], span[1]] : [Infinity, -Infinity]
  return [x[start] > rawSpan[0] ? x[start] : span[0], x[end - 1] < rawSpan[1] ? x[end - 1] : span[1]]
}

/** The other record's points between two times, made again from the raw data and the corrections. */
function adoptedRows(series: Series, corrections: TakenCorrections, [from, to]: TimeSpan): Rows {
  const { raw, qualifiers, rawSpan } = series
  const [times, values, codes, sets] = unpackColumns(
    corrections.times,
    corrections.values,
    corrections.quality,
    corrections.sets,
  )
  const [removed] = unpackColumns(corrections.removed)
  const rows = allocateRows(rawSpan[1] - rawSpan[0] + times.length)
  let [count, gone] = [0, 0]
  const add = (time: number, value: number, code: number, tag: number, source: number): void => {
    rows.x[count] = time
    rows.y[count] = series.stored(value)
    rows.quality[count] = code
    rows.tags[count] = tag
    rows.source[count++] = source
  }
  eachTime(raw.x.subarray(0, rawSpan[1]), rawSpan[0], times, 0, (time, j, rawEnd, k, end) => {
    while (removed[gone] < time) gone++
    if (time < from || time > to || removed[gone] === time) return
    if (k === end) for (; j < rawEnd; j++) add(time, raw.y[j], raw.quality?.[j] ?? 0, raw.tags?.[j] ?? 0, j)
    for (; k < end; k++) {
      const texts = corrections.qualifiers[sets[k] >> 1]
      if (!texts)
        throw new RangeError('What it took from the other record is damaged: a qualifier is missing.')
      add(
        time,
        values[k],
        codes[k],
        qualifiers.idOf(texts, sets[k] & 1 ? validityOf(codes[k]) : 0),
        j < rawEnd ? j++ : ADDED,
      )
    }
  })
  return mapRows(rows, (column) => column.subarray(0, count))
}

/** A reading that an earlier step moved, and that stays where it is, must not be the source of a second point. */
function disownStaying({ columns: { source }, raw }: Series, remove: Runs, rows: Rows): void {
  const stays = new Uint8Array(raw.x.length)
  for (const j of source) if (j !== ADDED) stays[j] = 1
  for (const j of gather(source, remove)) if (j !== ADDED) stays[j] = 0
  rows.source = rows.source.map((j) => (j !== ADDED && stays[j] ? ADDED : j))
}

/** Signs that the other record was read in the wrong zone, or without its flags. */
function slipsIn(series: Series, name: string, target: Rows, going: Runs): string[] {
  const slips: string[] = []
  const hours = clockDifference(series.columns, target, (value) => series.isMissing(value))
  if (hours)
    slips.push(
      `${name} has this record's values, but its clock is ${hours}. Unless that is the correction, undo this step and check the timeZone that each was read with.`,
    )
  const qualified = target.tags.some(Boolean)
    ? 0
    : gather(series.columns.tags, going).filter((tag) => series.qualifiers.sets[tag].length > 0).length
  if (qualified > 0)
    slips.push(
      `${counted(qualified)} lost ${qualified === 1 ? 'its' : 'their'} qualifiers, since ${name} has none at all. If its file has a column of flags, read it with flagColumn.`,
    )
  return slips
}

function planAdoption(series: Series, corrections: TakenCorrections): EditResult {
  const { columns, qualifiers, approvals } = series
  const span = spanInData(series, corrections)
  const target = adoptedRows(series, corrections, span)
  const [start, end] = series.indexSpan(span)
  const [going, coming] = [new RunsBuilder(), new RunsBuilder()]
  let [changed, added, removed, locked, visited] = [0, 0, 0, 0, 0]
  eachTime(columns.x.subarray(0, end), start, target.x, 0, (time, i, iEnd, k, kEnd) => {
    if ((visited++ & 0xffff) === 0) throwIfInterrupted()
    const [had, has] = [iEnd - i, kEnd - k]
    if (
      had === has &&
      sameRows(
        columns,
        i,
        target,
        k,
        has,
        (a, b) => a === b || String(qualifiers.sets[a]) === String(qualifiers.sets[b]),
      )
    )
      return
    if (approvalAt(approvals, time) || columns.quality.subarray(i, iEnd).some(isProtected)) {
      locked += Math.max(had, has)
      return
    }
    going.add(i, iEnd)
    coming.add(k, kEnd)
    changed += Math.min(had, has)
    added += Math.max(0, has - had)
    removed += Math.max(0, had - has)
  })
  const [remove, wanted] = [going.finish(), coming.finish()]
  const rows = mapRows(target, (column) => gather(column, wanted))
  const warnings = slipsIn(series, corrections.name, target, remove)
  if (locked > 0)
    warnings.unshift(
      `Skipped ${counted(locked, 'approved or protected point')} where ${corrections.name} differs.`,
    )
  const summary = `${formatCount(changed)} changed, ${formatCount(added)} added, ${formatCount(removed)} removed`
  const outcome = { summary, readings: series.readingsAt(remove) }
  const { y, quality, tags } = rows
  if (added + removed === 0)
    return { patch: { kind: 'rewrite', runs: remove, y, quality, tags }, outcome, warnings }
  disownStaying(series, remove, rows)
  const result = placeRows(series, remove, rows)
  return {
    ...result,
    affected: changed + added + removed,
    outcome,
    warnings: [...warnings, ...result.warnings],
  }
}

export const adopt: Edit<[corrected: TakenCorrections], [corrected: OtherRecord | object]> = {
  kind: 'edit',
  label: 'Adopt corrections',
  doc: "makes the record equal to another over that one's span; it stores only where the other differs from the raw data",
  menu: 'Values',
  needsSelection: false,
  extension: true,
  parameters: [takenCorrections],
  methods: [
    {
      name: 'adopt',
      doc: "Takes in work done in any tool: over the other record's span, makes this one equal to it, flags included. The raw data stays as it is.",
      example:
        "await temp.adopt(await readSeries('2019.csv', { column: 'temp_cor' }), { note: 'Corrected in 2020' })",
      parameters: ['corrected'],
    },
  ],
  plan: ({ series }, corrections) => planAdoption(series, corrections),
  describe: (points, { name }) => `Adopted ${points} from ${name}`,
}
