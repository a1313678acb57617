/** Rows cannot be edited in place, and `replace` erases fields that we cannot send. So only rows that differ are touched. */
import type { Connection } from '../http/connection'
import { isoText } from '../window'
import type { Pair } from '../writing/points'
import { inBatches, PATHS } from './api'

const FIELDS = ['phenomenonTime', 'result', 'resultQualifierCodes']
const MAY_NOT_DELETE =
  'Changing or removing a value needs permission to delete, which a Data Loader key lacks. Log in, or use another key.'

export function differs({ before, after }: Pair): boolean {
  if (!before || !after) return true
  const [was, is] = [before.qualifiers, after.qualifiers]
  return before.value !== after.value || was.length !== is.length || was.some((code, k) => code !== is[k])
}

type Action = 'replace' | 'delete' | 'insert'

const actionOf = ({ before, after }: Pair): Action => (!before ? 'insert' : after ? 'replace' : 'delete')

/** The server's rows that are to be replaced or deleted, in runs that have no other row of the server's between. */
function runsOf(pairs: readonly Pair[]): Pair[][] {
  const runs: Pair[][] = []
  let last: Action | undefined
  for (const pair of pairs) {
    if (!pair.before) continue
    const action = differs(pair) ? actionOf(pair) : undefined
    if (action && action !== last) runs.push([])
    if (action) runs[runs.length - 1].push(pair)
    last = action
  }
  return runs
}

/** Makes the datastream have each pair's `after`. */
export async function sendPoints(
  connection: Connection,
  id: string,
  pairs: readonly Pair[],
  noData: number | undefined,
): Promise<void> {
  const rowOf = ({ after }: Pair): unknown[] =>
    after ? [isoText(after.time), after.value ?? noData, after.qualifiers] : []
  // Inserting comes last: a run's span may hold new times, and a key that may not delete fails before it has written.
  const batches = [...runsOf(pairs), pairs.filter(({ before }) => !before)].flatMap((run) =>
    inBatches(run, rowOf),
  )
  const total = batches.reduce((sum, { length }) => sum + length, 0)
  let done = 0
  for (const batch of batches) {
    connection.progress(done, total)
    const action = actionOf(batch[0])
    // Always both bounds: one that is left out is open, and would erase the rest of the datastream.
    const [phenomenonTimeStart, phenomenonTimeEnd] = [batch[0].time, batch[batch.length - 1].time].map(
      isoText,
    )
    const request =
      action === 'delete'
        ? { path: PATHS.bulkDelete(id), body: { phenomenonTimeStart, phenomenonTimeEnd } }
        : {
            path: PATHS.bulkCreate(id),
            query: { mode: action },
            body: { fields: FIELDS, data: batch.map(rowOf) },
          }
    const reply = await connection.attempt({ method: 'POST', ...request, repeatable: action !== 'insert' })
    if (reply.status >= 300)
      throw connection.failure(
        reply,
        reply.status === 403 && action !== 'insert' ? MAY_NOT_DELETE : undefined,
      )
    done += batch.length
  }
}
