import { randomUUID } from 'node:crypto'
import { expect } from 'vitest'
import { applyScript, ObservationRecord } from '../../kernel/engine'
import { hydroserver } from '../../kernel/sources'
import { CLEAN, hydroServer, LOGIN, RAW } from './hydroserver-server'
import { HOUR, T0 } from './replies'

export const at = (hour) => T0 + hour * HOUR
export const rowsOf = (values, firstHour = 0) => values.map((value, k) => [at(firstHour + k), value, []])

/** The raw rows after each session has been run on the points in its span. */
export async function replayed({ rows, sessions }) {
  let points = rows[RAW].map(([time, value]) => [time, value])
  for (const { phenomenonTimeStart: startDate, phenomenonTimeEnd: endDate, operations } of sessions) {
    const isInside = ([time]) => time >= Date.parse(startDate) && time <= Date.parse(endDate)
    const inside = points.filter(isInside)
    const record = new ObservationRecord(
      { datetimes: inside.map(([time]) => time), dataValues: inside.map(([, value]) => value) },
      { dialect: 'qc-utils', noDataValue: -999 },
    )
    const steps = operations.map((one) => ({ method: one.operationType, args: one.arguments }))
    const script = { version: '1', createdAt: endDate, window: { startDate, endDate }, operations: steps }
    expect((await applyScript(record, script)).failed).toEqual([])
    const values = record.dataY.slice()
    const edited = Array.from(record.dataX.slice(), (time, i) => [time, values[i]])
    points = [...points.filter((point) => !isInside(point)), ...edited].sort((a, b) => a[0] - b[0])
  }
  return points
}

/** A stand-in with these hourly raw values, and ways to read and publish. */
export async function site(values) {
  const server = await hydroServer(rowsOf(values))
  const { state } = server
  const options = { ...server.options, ...LOGIN }
  const plan = (record, more?) => hydroserver.planWrite(record, CLEAN, { ...options, ...more })
  return {
    ...{ ...server, plan },
    read: (more?) => hydroserver.read(RAW, { ...options, ...more }),
    /** Writes, checks that the history replays to the datastream, and gives the plan's notes. */
    async write(record) {
      const planned = await plan(record)
      await planned.confirm(planned.code)
      const rounded = (rows) =>
        rows.map(([time, value]) => `${(time - T0) / HOUR} ${value.toFixed(3)}`).join()
      expect(rounded(await replayed(state))).toBe(rounded(state.rows[CLEAN]))
      expect((await plan(record)).isEmpty).toBe(true)
      return planned.notes.join('\n')
    },
    last: () =>
      state.sessions
        .at(-1)
        .operations.map((one) => [
          one.operationType,
          ...one.arguments,
          ...(one.comment ? [one.comment] : []),
        ]),
    /** A session that another program committed. */
    commit(from, to, ...steps) {
      state.histories[0] ??= { id: randomUUID(), sourceDatastreamId: RAW }
      const [phenomenonTimeStart, phenomenonTimeEnd] = [from, to].map((hour) =>
        new Date(at(hour)).toISOString(),
      )
      const operations = steps.map(([operationType, ...args], order) => ({
        operationType,
        order,
        arguments: args,
      }))
      const committed = { status: 'committed', committedAt: '2024-07-01T00:00:00Z' }
      state.sessions.push({
        id: randomUUID(),
        ...committed,
        phenomenonTimeStart,
        phenomenonTimeEnd,
        operations,
      })
    },
  }
}
