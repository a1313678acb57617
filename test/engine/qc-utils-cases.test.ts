import { expect, it } from 'vitest'
import { applyScript, ObservationRecord, serializeHistory } from '../../kernel/engine'
import { describeShared, readSharedJson } from '../shared-data'

describeShared('the qc-utils dialect', () => {
  it('matches all 200 recorded runs bit for bit, and again from their scripts', async () => {
    const runs = readSharedJson('cases', 'qc-utils.json')
    expect(runs).toHaveLength(200)
    for (const [n, { datetimes, dataValues, steps, expected }] of runs.entries()) {
      const load = () => new ObservationRecord({ datetimes, dataValues }, { dialect: 'qc-utils' })
      const record = load()
      for (const { method, args, selected } of steps) {
        const indices = await record.dispatch(method, ...args)
        if (selected) expect(indices, `run ${n}, ${method}`).toEqual(selected)
      }
      const replayed = load()
      const report = await applyScript(replayed, JSON.stringify(serializeHistory(record)))
      expect(report, `run ${n}`).toMatchObject({ failed: [], sourceMatches: true, resultMatches: true })
      for (const { dataX, dataY, history } of [record, replayed])
        expect(
          { dataX: [...dataX], dataY: [...dataY], history: history.map(({ method }) => method) },
          `run ${n}`,
        ).toEqual(expected)
    }
  })
})
