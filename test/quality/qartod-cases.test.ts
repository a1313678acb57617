import { expect, it } from 'vitest'
import { ObservationRecord } from '../../kernel/engine'
import { aggregateFlags, runQartod } from '../../kernel/quality'
import { describeShared, readSharedJson } from '../shared-data'

describeShared('the flags that ioos_qc gave', () => {
  const cases = readSharedJson('cases', 'qartod.json')

  it('are 40 cases', () => expect(cases).toHaveLength(40))

  it.each(cases)('$test: $name', ({ test, params, times, values, flags }) => {
    if (test === 'aggregate') return expect([...aggregateFlags(params.vectors)]).toEqual(flags)
    const name = `${test}_test`
    // ioos_qc knows no no-data value, so the same input is a record without one.
    const record = new ObservationRecord({ datetimes: times, dataValues: values }, { noDataValue: NaN })
    const result = runQartod(record, {
      [name]: params,
    })
    expect(result).toEqual({ [name]: Uint8Array.from(flags), aggregate: Uint8Array.from(flags) })
  })
})
