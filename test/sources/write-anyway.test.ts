import { expect, it } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { applyScript, ObservationRecord, serializeHistory } from '../../kernel/engine'
import { cwms, hydroserver } from '../../kernel/sources'
import { derive } from '../../kernel/station/derive'
import { double } from '../editor/edited'
import { Notebook } from '../editor/notebook'
import { cwmsServer, KEY } from './cwms-server'
import { API_KEY, CLEAN, hydroServer } from './hydroserver-server'
import { HOUR, LEVEL, T0 } from './replies'

const recordOfTwo = () =>
  new ObservationRecord({ datetimes: [T0, T0 + HOUR], dataValues: [1, 2] }, { name: 'temp', unit: 'degC' })

const PLANNERS = {
  async CWMS(record) {
    const { options } = await cwmsServer({})
    return (more?) => cwms.planWrite(record, LEVEL, { ...options, apiKey: KEY, ...more })
  },
  async HydroServer(record) {
    const { options } = await hydroServer([])
    return (more?) =>
      hydroserver.planWrite(record, CLEAN, { ...options, apiKey: API_KEY, history: false, ...more })
  },
}

it.each(Object.keys(PLANNERS))(
  'writes a record with a failed step to %s only with writeAnyway',
  async (name) => {
    const record = recordOfTwo()
    const plan = await PLANNERS[name](record)
    const early = await plan()
    await applyScript(record, {
      ...serializeHistory(record),
      operations: [{ method: 'DELETE_POINTS', args: [] }],
    })
    await expect(early.confirm(early.code)).rejects.toThrow('writeAnyway')
    await expect(plan()).rejects.toThrow(/Step 1.*writeAnyway/)
    const anyway = await plan({ writeAnyway: true })
    expect(anyway.notes).toContain(record.doubts[0].message)
    expect(await anyway.confirm(anyway.code)).toMatch(/^Wrote.*2 added/)
    const half = derive({ record }, ({ record }) => record / 2, { name: 'half', unit: 'degC' })
    const quarter = derive({ half }, ({ half }) => half / 2, { name: 'quarter', unit: 'degC' })
    await expect((await PLANNERS[name](quarter))()).rejects.toThrow(/derived from.*Step 1.*writeAnyway/s)
  },
)

it.each(Object.keys(PLANNERS))('does not write to %s while a mouse edit waits for a cell', async (name) => {
  const [first, record] = [1, 2].map(() => recordOfTwo())
  const notebook = new Notebook()
  await notebook.run(() => edit(first), 'edit')
  await notebook.run(() => double(first), 'below')
  const page = await notebook.page()
  await page.add([1], 10)
  await page.settle()
  const next = notebook.restart()
  await next.run(() => edit(record), 'edit')
  const plan = await PLANNERS[name](record)
  expect(record.doubts.map(({ kind }) => kind)).toContain('waiting')
  await expect(plan()).rejects.toThrow('writeAnyway')
  await next.run(() => double(record), 'below')
  expect((await plan()).changes.column('after')).toEqual([2, 14])
})
