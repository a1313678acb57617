import path from 'node:path'
import { expect, it } from 'vitest'
import {
  conamaColiforms,
  conamaSummary,
  ietCarlson,
  ietLamparelli,
  iqa,
  nsfwqi,
  readWq,
} from '../../kernel/water'
import { oxygenAtSaturation } from '../../kernel/water/indices/cetesb-curves'
import { classOf, IQA_CLASSES, NSF_CLASSES } from '../../kernel/water/indices/classes'
import { NSF_VARIABLES } from '../../kernel/water/indices/nsfwqi'
import { weightedIndex } from '../../kernel/water/indices/weighted-index'
import { keyOf } from '../../kernel/water/samples/headers'
import { Samples } from '../../kernel/water/samples/samples'
import { describeShared, readSharedJson } from '../shared-data'
import { temporaryFolder } from '../temporary-folder'

const scoreKey = (name) => (keyOf(name) === 'od_sat' ? 'od' : keyOf(name))
const scoresOf = (row) => new Proxy({}, { get: (_, name) => row[`q_${scoreKey(name)}`] })
const curve =
  (index) =>
  ({ parameter, value }) =>
    scoresOf(index([{ [parameter]: value }], { naRm: true, scores: true }).rows[0])[parameter]

function cetesb(input, naRm) {
  const [row] = iqa([input], { naRm, scores: true })
  return {
    ...row,
    label: row.IQA_classe,
    q: scoresOf(row),
    od_sat: (100 * input.od) / oxygenAtSaturation(input.temperatura, input.altitude_m),
  }
}

const METHODS = {
  iqa: (input) => cetesb(input, false),
  iqa_partial: (input) => cetesb(input, true),
  iqa_curve: curve(iqa),
  iqa_class: (value) => classOf(IQA_CLASSES, value).label,
  do_saturation: ({ temperatura, altitude_m }) => oxygenAtSaturation(temperatura, altitude_m),
  nsf_curve: curve(nsfwqi),
  nsf(input) {
    const [row] = nsfwqi([input], { naRm: true, scores: true })
    const weightedProduct = nsfwqi([input], { naRm: true, method: 'product' }).rows[0].NSFWQI
    return { ...row, label: row.NSFWQI_classe, q: scoresOf(row), weightedProduct }
  },
  nsf_from_q(scores) {
    const row = Object.fromEntries(Object.entries(scores).map(([name, q]) => [`q_${scoreKey(name)}`, q]))
    const variables = NSF_VARIABLES.map(({ key, weight }) => ({ key: `q_${key}`, weight, score: (q) => q }))
    return weightedIndex(
      new Samples('test', [row]),
      { column: 'WQI', variables, classes: NSF_CLASSES },
      { naRm: true },
    ).get('WQI')[0]
  },
  carlson(input) {
    const [row] = ietCarlson(input)
    return { ...row, label: row.IET_classe }
  },
  lamparelli({ tp_ugL, ...input }) {
    const [row] = ietLamparelli({ ...input, tp: tp_ugL && tp_ugL / 1000 })
    return { ...row, label: row.IET_Lamp_classe }
  },
  conama({ classe, parametro, valor, ambiente, ph }) {
    const row = conamaSummary([{ ph, [parametro]: valor }], { classe, ambiente }).rows.find(
      (row) => row.parametro === keyOf(parametro),
    )
    return { ...row, status: row.status === 'sem_limite' ? 'no numeric limit' : row.status }
  },
  conama_coliform_series({ classe, uso, bimonthlyOrDenserWithinOneYear: counts }) {
    const rows = counts.map((coliformes, k) => ({
      coliformes,
      data: new Date(Date.UTC(2025, 0, 1 + Math.floor((k * 365) / counts.length))),
    }))
    const [{ limite, n, dentro, veredito }] = conamaColiforms(rows, { classe, uso })
    return {
      limit: limite,
      n,
      within: dentro,
      verdict: { conforme: 'compliant', nao_conforme: 'not compliant', insuficiente: 'insufficient' }[
        veredito
      ],
    }
  },
  async read_csv(text) {
    const { rows } = await readWq(path.join(temporaryFolder({ 'a.csv': text }), 'a.csv'))
    return rows.map((row) => ({ ...row, data: row.data.toISOString().slice(0, 10) }))
  },
}

function expectNear(actual, expected, tolerance, where) {
  if (typeof expected === 'number') {
    expect(actual, where).toBeTypeOf('number')
    expect(Math.abs(actual - expected), where).toBeLessThanOrEqual(tolerance)
  } else if (typeof expected === 'object' && expected !== null)
    for (const key of Object.keys(expected))
      expectNear(actual[key], expected[key], tolerance, `${where} ${key}`)
  else expect(actual, where).toBe(expected)
}

describeShared('water-quality.json', () => {
  it('passes every case', async () => {
    for (const { method, input, expected, tolerance } of readSharedJson('cases/water-quality.json'))
      expectNear(await METHODS[method](input), expected, tolerance, `${method} ${JSON.stringify(input)}`)
  })
})
