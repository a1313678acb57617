import { createHash } from 'node:crypto'
import { markup, outputBlock } from '../../engine/markup'
import { showing, type Shown } from '../../engine/script/showing'
import { counted, formatCount, messageOf } from '../../engine/wording'
import { joinQualifiers } from '../../files/writers/export-format'
import { Table, type TableRow } from '../../files/table'
import { printable, tableBundle } from '../../files/table-display'
import type { WriteCounts, WritePlan } from '../clients'
import type { Connection } from '../http/connection'
import { ServiceError } from '../service-error'
import type { Copy, Pair } from './points'

export interface Change extends Pair {
  kind: Exclude<keyof WriteCounts, 'unchanged'>
}

/** A write, worked out from the record and the server as they are now. */
export interface Draft {
  target: string
  changes: Change[]
  unchanged: number
  /** What the service keeps beside each value. */
  detail: 'quality' | 'qualifiers'
  notes: string[]
  /** Set if there is more to write than points, and differs if that does. */
  extra?: string
  write(): Promise<void>
}

interface Writer {
  timeZone: string
  connect<T>(verb: string, work: (connection: Connection) => Promise<T>): Promise<T>
  draft(connection: Connection): Promise<Draft>
}

/** So that a small change does not show as the same number twice. */
const PLAN_DIGITS = 15

export const OWN_SOURCE_NOTE =
  'This overwrites the data that the record was read from, which its QC script needs as it was.'

/** A later write compares only the span of its own record and raw data. */
export function beyondRawNote({ raw }: Copy, changes: Change[]): string[] {
  const [start, end] = [raw[0]?.time ?? -Infinity, raw.at(-1)?.time ?? Infinity]
  const count = changes.filter(
    ({ kind, time }) => (kind === 'added' || kind === 'changed') && (time < start || time > end),
  ).length
  if (count === 0) return []
  return [
    `This writes ${counted(count)} beyond the raw data's span. If you move or delete them later, another write will leave them on the server.`,
  ]
}

const isEmpty = ({ changes, extra }: Draft): boolean =>
  !extra && changes.every(({ kind }) => kind === 'protected')

function codeOf({ target, notes, extra, changes }: Draft): string {
  const hash = createHash('sha256').update(JSON.stringify([target, notes, extra]))
  for (const change of changes) hash.update(JSON.stringify(change))
  return hash.digest('hex').slice(0, 8)
}

function countsOf({ changes, unchanged }: Draft): WriteCounts {
  const counts = { added: 0, changed: 0, removed: 0, unchanged, protected: 0 }
  for (const { kind } of changes) counts[kind]++
  return counts
}

const tally = (counts: WriteCounts): string =>
  Object.entries(counts)
    .filter(([kind, count]) => kind !== 'protected' || count > 0)
    .map(
      ([kind, count]) => `${formatCount(count)} ${kind === 'protected' ? 'protected and left alone' : kind}`,
    )
    .join(', ')

function tableOf({ changes, detail }: Draft, timeZone: string): Table {
  const columns = ['time', 'change', 'before', 'after', `${detail} before`, `${detail} after`]
  const rows = changes.map(({ time, kind, before, after }): TableRow => {
    const [was, is] = [before, after].map((point) =>
      point ? (detail === 'quality' ? point.quality : joinQualifiers(point.qualifiers)) : null,
    )
    const cells = [new Date(time), kind, before?.value ?? null, after?.value ?? null, was, is]
    return Object.fromEntries(columns.map((name, k) => [name, cells[k]]))
  })
  return new Table(rows, { columns, timeZone })
}

function bundleOf(plan: WritePlan): Shown {
  const title = `Planned write to ${plan.target}`
  const points = `Points: ${tally(plan.counts)}.`
  const next = plan.isEmpty
    ? 'There is nothing to write.'
    : `Nothing has been written yet. To write this, call confirm('${plan.code}') on the plan.`
  const table = plan.changes.length > 0 ? tableBundle(plan.changes, PLAN_DIGITS) : undefined
  const notes =
    plan.notes.length > 0 && markup`<ul>${plan.notes.map((note) => markup`<li>${note}</li>`)}</ul>`
  return {
    'text/plain': [...[title, points, ...plan.notes].map(printable), table?.['text/plain'] ?? [], next]
      .flat()
      .join('\n'),
    'text/html':
      outputBlock(markup`<p><strong>${title}</strong><br>${points}</p>${notes}`) +
      (table?.['text/html'] ?? '') +
      outputBlock(markup`<p><strong>${next}</strong></p>`),
  }
}

async function carryOut(draft: Draft, code: string): Promise<string> {
  if (isEmpty(draft)) return `Nothing was written: ${draft.target} needs no change.`
  if (codeOf(draft) !== code)
    throw new Error(
      'Nothing was written: the record or the server has changed since the plan was made. Plan again.',
    )
  try {
    await draft.write()
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error
    const rest = 'The write stopped, and part of it may be on the server. Plan again to see what is left.'
    throw new ServiceError(error.kind, `${messageOf(error)} ${rest}`, error.status)
  }
  return `Wrote to ${draft.target}. Points: ${tally(countsOf(draft))}.`
}

/** The credentials stay inside `writer`, which nothing that prints or saves the plan can reach. */
export async function planOf(writer: Writer): Promise<WritePlan> {
  const draft = await writer.connect('Comparing with', writer.draft)
  const code = codeOf(draft)
  const isNothing = isEmpty(draft)
  let table: Table | undefined
  let isWriting = false
  const plan: WritePlan = {
    ...{ target: draft.target, counts: countsOf(draft), notes: [...draft.notes], isEmpty: isNothing, code },
    get changes() {
      return (table ??= tableOf(draft, writer.timeZone))
    },
    async confirm(given) {
      // A notebook that is run again after its write has an empty plan, and the old code.
      if (!isNothing && given !== code)
        throw new Error(
          'Nothing was written: that is not the code of this plan. Look at the plan, and pass the code that it shows.',
        )
      if (isWriting) throw new Error('This plan is being written already.')
      isWriting = true
      try {
        return await writer.connect('Writing to', async (connection) =>
          carryOut(await writer.draft(connection), code),
        )
      } finally {
        isWriting = false
      }
    },
  }
  return showing(plan, bundleOf, () => bundleOf(plan)['text/plain'])
}
