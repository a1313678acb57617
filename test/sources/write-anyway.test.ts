import { expect, it } from 'vitest'
import { applyScript, ObservationRecord, serializeHistory } from '../../kernel/engine'
import { cwms, hydroserver } from '../../kernel/sources'
import { cwmsServer, KEY } from './cwms-server'
import { API_KEY, CLEAN, hydroServer } from './hydroserver-server'
import { HOUR, LEVEL, T0 } from './replies'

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
    const record = new ObservationRecord({ datetimes: [T0, T0 + HOUR], dataValues: [1, 2] }, { unit: 'degC' })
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
  },
)
