// HydroServer's sessions are cumulative: the corrected series is the raw one after every session, in order.
import { expect, it } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { applyScript, ObservationRecord, serializeHistory } from '../../kernel/engine'
import { operationOf } from '../../kernel/engine/operations'
import { Notebook } from '../editor/notebook'
import { CLEAN, RAW } from './hydroserver-server'
import { at, rowsOf, site } from './hydroserver-site'

it('sends only the new steps, with indices in the series as the earlier sessions left it', async () => {
  const { read, write, last, state } = await site([9, 10, 11, 12, 50])
  const record = await read()
  await record.select.all().add(1)
  await record.select.at([0]).delete()
  await write(record)
  await record.select.at([3]).set(14, { note: 'Spike' })
  expect(await write(record)).toContain('a session of 2 operations, after 1 earlier session')
  expect(last()).toEqual([
    ['SELECTION', [3]],
    ['CHANGE_VALUES', 'ASSIGN', 14, 'Spike'],
  ])
  expect(state.rows[CLEAN].map(([, value]) => value)).toEqual([11, 12, 13, 14])
})

it("runs last month's rules on this month's data only, and keeps their notes", async () => {
  const { read, write, last, state } = await site([1, 99, 3, 4])
  const june = await read()
  await june.select.above(50).interpolate({ note: 'Spikes' })
  await june.select.at([0]).delete()
  await june.select.all().add(10, { note: 'Offset' })
  await write(june)
  state.rows[RAW].push(...rowsOf([5, 99, 7, 8], 4))
  const july = await read()
  await july.select.above(50).interpolate({ note: 'Spikes' })
  await july.select.at([0]).delete()
  await july.select.all().add(10, { note: 'Offset' })
  await july.select.at([6]).delete({ note: 'Visit' })
  expect(await write(july)).not.toContain('takes back')
  expect(last()).toEqual([
    ['SELECTION', [4]],
    ['INTERPOLATE', 'Spikes'],
    ['SELECTION', [3, 4, 5, 6]],
    ['CHANGE_VALUES', 'ADD', 10, 'Offset'],
    ['SELECTION', [6]],
    ['DELETE_POINTS', 'Visit'],
  ])
})

it('tells of what the history cannot hold for the new steps only', async () => {
  const { read, write } = await site([1, 2, 3, 4])
  const record = await read()
  await record.approve(at(0), at(1))
  await record.select.at([2]).add(1)
  expect(await write(record)).toContain('Not in the history: Step 1')
  await record.select.at([3]).add(1)
  await record.approve(at(2), at(3))
  expect((await write(record)).match(/Not in the history: Step \d/g)).toEqual(['Not in the history: Step 4'])
})

it('takes back a step that was undone since, and says so', async () => {
  const { read, write, state } = await site([1, 2, 3, 4])
  const record = await read()
  await record.select.at([1, 2]).delete()
  await write(record)
  await record.reload()
  await record.select.at([3]).add(1)
  expect(await write(record)).toMatch(/takes back.* at 2 points, from 2024-06-01 01:00/)
  expect(state.rows[CLEAN]).toEqual(rowsOf([1, 2, 3, 5]))
})

it("follows another program's sessions, and those of a release that sent every step again", async () => {
  const { read, write, commit, state } = await site([10, 11, 12, 13])
  commit(0, 3, ['SELECTION', [0, 1, 2, 3]], ['CHANGE_VALUES', 'ADD', 1])
  commit(0, 3, ['VALUE_THRESHOLD', { 'Greater than': 0 }], ['CHANGE_VALUES', 'ADD', 1])
  const record = await read()
  await record.select.all().add(1)
  await write(record)
  expect(state.rows[CLEAN]).toEqual(rowsOf([11, 12, 13, 14]))
})

it('writes a part of an earlier span, and a span of its own', async () => {
  const { read, write, last, state } = await site([0, 1, 2, 3, 4, 5])
  const whole = await read()
  await whole.select.at([0, 3]).delete()
  await write(whole)
  const part = await read({ start: at(2), end: at(5) })
  await part.select.at([1]).delete()
  await part.select.at([2]).add(1)
  await write(part)
  expect(last()).toEqual([
    ['SELECTION', [2]],
    ['CHANGE_VALUES', 'ADD', 1],
  ])
  state.rows[RAW].push(...rowsOf([6, 7], 6))
  expect(await write(await read({ start: at(6), end: at(7) }))).toContain('a session of 0 operations.')
})

it.each([
  ['between its readings', (last) => last.shift(90, 'm')],
  ['onto one of its readings', (last) => last.shift(2, 'h')],
  ['by a time of its own', (last) => last.setTimes([at(3.5)])],
  ['by snapping', (last) => last.snap(4, 'h')],
])("counts a point that last month's session moved into this month, %s", async (_, move) => {
  const { read, write, state } = await site([0, 1, 2])
  const june = await read()
  await move(june.select.at([2]))
  await write(june)
  state.rows[RAW].push(...rowsOf([3, 4, 5, 6], 3))
  const july = await read({ start: at(3), end: at(6) })
  await july.select.at([2]).delete()
  expect(await write(july)).toMatch(/takes back.* at 1 point/)
  expect(state.rows[CLEAN].map(([, value]) => value)).toEqual([0, 1, 3, 4, 6])
})

it("refuses to move a point onto one of last month's session", async () => {
  const { read, write, plan, state } = await site([0, 1, 2])
  await write(await read())
  state.rows[RAW].push(...rowsOf([3, 4, 5], 3))
  const july = await read({ start: at(3), end: at(5) })
  await july.select.all().shift(-1, 'h')
  await expect(plan(july)).rejects.toThrow(/2024-06-01 02:00.*outside/)
})

it('says that a point stays which an undone step had put beyond the raw data', async () => {
  const { read, write } = await site([1, 2, 3])
  const record = await read()
  await record.select.all().correctClock(10, 'm')
  expect(await write(record)).not.toContain('server keeps')
  await record.undo()
  expect(await write(record)).toMatch(/server keeps 1 point.*2024-06-01 02:10/)
})

const upstream = () =>
  new ObservationRecord(
    {
      datetimes: Array.from({ length: 12 }, (_, hour) => at(hour)),
      dataValues: Array.from({ length: 12 }, (_, hour) => 2 * hour + 1),
    },
    { name: 'upstream' },
  )

it.each([
  ['adopt', (record) => record.adopt(upstream())],
  ['approve', (record) => record.approve(at(0), at(2))],
  ['changeOver', (record) => record.select.changeOver([1, 'h'], 20).delete()],
  ['correctClock', (record) => record.select.all().correctClock(-7, 'm')],
  ['fillFrom', (record) => record.select.above(50).fillFrom(upstream())],
  ['maxGap', (record) => record.select.above(50).interpolate({ maxGap: [3, 'h'] })],
  ['snap', (record) => record.select.at([1, 3]).snap(40, 'm')],
])("publishes %s in HydroServer's operations, and builds on it next month", async (_, change) => {
  const { read, write, state } = await site([0, 1, 99, 3, 4, 5])
  const rowsOfRecord = (record) =>
    Array.from(record.dataX, (time, i) => [time, record.dataY[i], record.qualifiersAt(i)])
  const june = await read()
  await change(june)
  await write(june)
  expect(state.rows[CLEAN]).toEqual(rowsOfRecord(june))
  state.rows[RAW].push(...rowsOf([6, 7, 8, 9, 10, 11, 12], 6))
  const july = await read()
  await applyScript(july, serializeHistory(june))
  await july.select.during(at(1), at(12)).add(0.5)
  await write(july)
  expect(state.rows[CLEAN]).toEqual(rowsOfRecord(july))
  const types = state.sessions.flatMap(({ operations }) => operations.map((one) => one.operationType))
  expect(types.filter((type) => operationOf(type).extension)).toEqual([])
})

it("publishes mouse edits from the editor's file, when next month's download starts later", async () => {
  const { read, write, last, state } = await site([10, 50, 10, 10, 50, 10])
  const notebook = new Notebook()
  const june = await read()
  await notebook.run(() => edit(june, { script: 'temp.qc.json' }), 'edit')
  const page = await notebook.page()
  await page.add([1, 4], -40)
  await page.settle()
  await write(june)
  expect(notebook.script().gaugebook.format).toBe(2)

  state.rows[RAW].push(...rowsOf([50, 10], 6))
  const next = notebook.restart()
  const july = await read({ start: at(3), end: at(7) })
  await next.run(() => edit(july, { script: 'temp.qc.json' }), 'edit')
  const nextPage = await next.page()
  await nextPage.assign([3], 11)
  await nextPage.settle()
  expect(await write(july)).not.toContain('takes back')
  expect(last().map((operation) => operation.slice(0, 3))).toEqual([
    ['SELECTION', [3]],
    ['CHANGE_VALUES', 'ASSIGN', 11],
  ])
  expect(state.rows[CLEAN]).toEqual(rowsOf([10, 10, 10, 10, 10, 10, 11, 10]))
})

it('refuses in the plan what no session can say', async () => {
  const { read, write, plan, commit, writes } = await site([1, 2, 3])
  const record = await read()
  await record.addPoints([
    [at(-1), 0],
    [at(4), 5],
  ])
  await write(record)
  await record.select.at([2]).add(1)
  await write(record)
  const count = writes().length
  await record.select.at([4]).add(1)
  await expect(plan(record)).rejects.toThrow(/2024-06-01 04:00.*outside.*history: false/)
  commit(0, 2, ['SELECTION', [0]], ['SMOOTH'])
  await expect(plan(record)).rejects.toThrow(/cannot be replayed.*SMOOTH.*history: false/s)
  expect(writes().length).toBe(count)
})

it('writes nothing if another session is committed as its own opens', async () => {
  const { read, plan, commit, state } = await site([1, 2, 3])
  const planned = await plan(await read())
  state.fault = ({ method, path }) =>
    void (
      method === 'POST' &&
      path.endsWith('sessions') &&
      commit(0, 2, ['SELECTION', [0]], ['DELETE_POINTS'])
    )
  await expect(planned.confirm(planned.code)).rejects.toThrow('just now')
  expect([state.rows[CLEAN], state.sessions.length]).toEqual([[], 1])
})
