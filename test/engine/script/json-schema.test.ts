import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import Ajv from 'ajv'
import { format } from 'prettier'
import { describe, expect, it } from 'vitest'
import { applyScript, exportForHydroServer, parseScript, serializeHistory } from '../../../kernel/engine'
import { describeShared, readSharedJson } from '../../shared-data'
import { randomEdit, randomFilter, randomFrom, randomSeries } from '../random-steps'
import { recordOf } from '../records'
import { FROZEN } from './frozen'
import { jsonSchema } from './json-schema'

const file = createRequire(__filename).resolve('gaugebook/qc-script.schema.json')
const validate = new Ajv({ strictTuples: false }).compile(JSON.parse(readFileSync(file, 'utf8')))
const copyOf = (script) => JSON.parse(JSON.stringify(script))
const faultsOf = (script) => (validate(copyOf(script)) ? [] : validate.errors)
const withSteps = (...operations) => ({ ...serializeHistory(recordOf([1])), operations })

function isRead(script) {
  try {
    return Boolean(parseScript(script))
  } catch {
    return false
  }
}

/** Every `[object, key]` of a script but those inside arguments, which are checked when a step runs. */
const fieldsOf = (object) =>
  Object.entries(object).flatMap(([key, value]) => [
    [object, key],
    ...(value && typeof value === 'object' && key !== 'args' ? fieldsOf(value) : []),
  ])

describe('the published JSON Schema', () => {
  it('is up to date with the reader and the operations (if not, run this test with -u)', async () => {
    const text = await format(JSON.stringify(jsonSchema()), { parser: 'json', printWidth: 110 })
    await expect(text).toMatchFileSnapshot(file)
  })

  it.each(FROZEN)('takes the frozen $name', ({ text }) => expect(faultsOf(JSON.parse(text))).toEqual([]))

  it('takes the scripts of random histories, and their exports', async () => {
    for (let seed = 1; seed <= 30; seed++) {
      const random = randomFrom(seed)
      const record = recordOf(randomSeries(random).dataValues, { noDataValue: random.pick([NaN, -9999]) })
      for (let k = 0; k < 5; k++) {
        const { length } = await record.dispatch([randomFilter(random, record.dataX)])
        await record
          .dispatch([randomEdit(random, record.dataX, length)])
          .catch((error) => expect(error.message).toMatch(/no neighbour/))
      }
      const { script } = await exportForHydroServer(record)
      expect([serializeHistory(record), script].flatMap(faultsOf), `seed ${seed}`).toEqual([])
    }
  })

  it('agrees with the reader on each field that is left out or of the wrong type', async () => {
    const record = recordOf([1, 2, 3], { name: 'temp', unit: '°C', author: 'technician' })
    await record.applyWindow(0, 2e12)
    await record.select.at([2, 0]).set(5, { note: 'Why' })
    const script = copyOf(serializeHistory(record))
    for (const [object, key] of fieldsOf(script)) {
      const value = object[key]
      for (const wrong of [undefined, true]) {
        object[key] = wrong
        expect(validate(copyOf(script)), `${key}: ${wrong}`).toBe(isRead(copyOf(script)))
      }
      object[key] = value
    }
  })

  it.each([
    ['CHANGE_VALUES', 'PLUS', 1],
    ['CHANGE_VALUES', 'ADD'],
    ['VALUE_THRESHOLD', { Above: 3 }],
    ['SELECTION', [-1]],
    ['INTERPOLATE', 1],
    ['FILL_GAPS', [0, 'm'], [1, 'm'], true, 0],
    ['ADD_POINTS', [[0]]],
  ])('refuses bad arguments of %s, until a replay has marked the step failed', async (method, ...args) => {
    const [script, record] = [withSteps({ method, args }), recordOf([1])]
    expect(faultsOf(script)[0].instancePath).toMatch(/^\/operations\/0\/args/)
    expect((await applyScript(record, script)).failed).toHaveLength(1)
    expect(faultsOf(serializeHistory(record))).toEqual([])
  })
})

describeShared('what qc-utils wrote and ran', () => {
  it('meets the schema', () => {
    expect(faultsOf(readSharedJson('cases', 'qc-utils-script.json'))).toEqual([])
    for (const { steps } of readSharedJson('cases', 'qc-utils.json'))
      expect(faultsOf(withSteps(...steps))).toEqual([])
  })
})
