import { describe, expect, it } from 'vitest'
import { applyScript, ObservationRecord, serializeHistory } from '../../../kernel/engine'
import { suggest } from '../../../kernel/quality'
import { parameterNamed } from '../../../kernel/quality/suggest/parameters'
import { bytesOf, methodsOf, recordOf as recordOfValues } from '../../engine/records'
import { chanceFrom, DAY, FAULTS, HOUR, MINUTE, recordOf, SENSORS, simulate, withFaults } from './river'
import { rowsOf } from './score'

const AT = 1500
const calm = (name, options) => simulate(name, { days: 30, storm: 0, ...options })
const seen = (record, options) => {
  const suggestions = suggest(record, options)
  return rowsOf(record, suggestions).map((rows, k) => [suggestions[k].kind, ...rows])
}
const faulty = (options) => recordOf(withFaults(calm('conductance, µS/cm', { days: 60 })), options)
const CONDUCTANCE = { parameter: 'conductance' } as const
const seriesOf = (valueAt, length = 3000) =>
  recordOfValues(
    Array.from({ length }, (_, i) => valueAt(i)),
    { minutes: Array.from({ length }, (_, i) => 15 * i) },
  )

describe('each kind of fault is named, bounded and mended', () => {
  it.each([
    ['spike', 'temperature, °C', 'Interpolate 1 point'],
    ['error code', 'ph, ', 'Interpolate 1 point'],
    ['stuck', 'oxygen, mg/L', 'Set 56 points to no data'],
    ['out of water', 'conductance, µS/cm', 'Set 120 points to no data'],
    ['out of water', 'temperature, °F', 'Set 120 points to no data'],
    ['out of water', 'stage, m', 'Set 120 points to no data'],
    ['noise', 'oxygen, %', /^Mark 2\d points questionable/],
    ['step', 'oxygen, mg/L', /^Correct a drift of 1\.9\d+ mg\/L since/],
    ['step', 'stage, m', 'Mark 2 points questionable'],
  ])('%s in %s', async (kind, name, action) => {
    const river = calm(name)
    const rows = FAULTS[kind](river, AT)
    const record = recordOf(river)
    const { parameter } = river
    const [[found, first, last], ...others] = seen(record, { parameter })
    expect([found, others]).toEqual([kind, []])
    expect(Math.abs(first - rows[0]) + Math.abs(last - rows[1])).toBeLessThanOrEqual(kind === 'noise' ? 4 : 0)
    const [suggestion] = suggest(record, { parameter })
    expect(suggestion.action).toMatch(action)
    await suggestion.accept()
    expect(suggest(record, { parameter })).toEqual([])
  })

  it('a drift goes back to the last one that was corrected, and comes close to the truth', async () => {
    const truth = calm('oxygen, mg/L').y
    const river = calm('oxygen, mg/L')
    for (let i = 0; i < 2000; i++) river.y[i] -= (i % 1000) / 1000
    const record = recordOf(river)
    for (let k = 0; k < 2; k++)
      await suggest(record, { parameter: 'oxygen' })
        .sort((a, b) => a.start - b.start)[0]
        .accept()
    expect(Math.max(...truth.map((value, i) => Math.abs(value - record.dataY[i])))).toBeLessThan(0.08)
  })

  it.each([20, 50, 96])('spikes every %d readings do not become usual', (every) => {
    const river = calm('temperature, °C')
    const spikes = []
    for (let at = 10; at < river.y.length - 10; at += every)
      spikes.push(['spike', at, at + (spikes.length % 3)])
    for (const [, first, last] of spikes) for (let i = first; i <= last; i++) river.y[i] += 3
    expect(seen(recordOf(river)).sort((a, b) => a[1] - b[1])).toEqual(spikes)
  })

  it('only doubts an absence whose ends are a guess', () => {
    const river = calm('temperature, °C')
    for (let i = AT; i < AT + 480; i++)
      river.y[i] += 9 * river.sunAt(i) * Math.sin((Math.PI * (i - AT)) / 480)
    const actions = suggest(recordOf(river), { parameter: 'temperature' }).map(
      ({ kind, action }) => `${kind}: ${action}`,
    )
    expect(actions).toEqual([expect.stringMatching(/^out of water: Mark \d+ points questionable/)])
  })

  it('takes limits from the parameter, in the unit of the record', () => {
    const warm = (unit) => recordOf({ ...calm('temperature, °F'), unit })
    expect(seen(warm('°F'), { parameter: 'temperature' })).toEqual([])
    expect(seen(warm(''), { parameter: 'temperature' })).toEqual([])
    expect(suggest(warm('°C'), { parameter: 'temperature' })[0].reason).toMatch(/never above 50 °C/)
    expect(seen(warm('°C'))).toEqual([])
  })

  it('never draws a line from a missing value or across a gap', () => {
    const river = calm('ph, ')
    river.y.set([-9999, 7999], AT)
    expect(suggest(recordOf(river))[0].action).toBe('Set 1 point to no data')
    river.y[AT] = NaN
    expect(suggest(recordOf(river, { noDataValue: NaN }))[0].action).toBe('Delete 1 point')
  })
})

describe('what water does by itself is left alone', () => {
  const { normal } = chanceFrom(3)
  const sun = (i) => Math.sin((2 * Math.PI * i) / 96)
  const hundredths = (value) => Math.round(100 * value) / 100
  it.each([
    ['tides', 'stage', (i) => hundredths(Math.sin(i / 7.9) + 0.4 * Math.sin(i / 7.64) + 0.01 * normal())],
    ['daily releases from a dam', 'stage', (i) => hundredths((i % 96 < 30 ? 2 : 1) + 0.01 * normal())],
    [
      'a river that freezes',
      'temperature',
      (i) => hundredths(Math.max(0, 3 * Math.cos(i / 480) + sun(i) / 2)),
    ],
    ['nights without oxygen', 'oxygen', (i) => hundredths(Math.max(0, 3 + 5 * sun(i)))],
    ['a creek that dries up', 'stage', (i) => hundredths(Math.max(0.12, Math.exp(-i / 500)))],
    [
      'saturation that passes through 99 and 99.9',
      'oxygen',
      (i) => Math.round(990 + 30 * sun(i) + normal()) / 10,
    ],
    ['a logger that writes each value four times', 'ph', (i) => hundredths(8 + 0.4 * sun(i - (i % 4)))],
    ['a constant', undefined, () => 5],
  ])('%s', (_, parameter, valueAt) => expect(seen(seriesOf(valueAt), { parameter })).toEqual([]))

  it('a gap, across which the level moves on', () => {
    const { x, y } = calm('temperature, °C')
    const kept = (_, i) => i < AT || i > AT + 140
    expect(seen(recordOf({ x: x.filter(kept), y: y.filter(kept) }))).toEqual([])
    expect(seen(recordOf({ x, y: y.map((value, i) => (kept(value, i) ? value : -9999)) }))).toEqual([])
  })
})

it('finds the same in other units and on other dates', () => {
  const river = withFaults(calm('ph, ', { days: 60 }))
  const isCode = (value) => Math.abs(value) > 900
  const y = river.y.map((value) => (isCode(value) ? value : value / 1024))
  const places = (record) => seen(record).sort((a, b) => a[1] - b[1])
  expect(places(recordOf(river))).toHaveLength(river.faults.length)
  expect(places(recordOf({ x: river.x.map((time) => time - 9000 * DAY - 5 * HOUR), y }))).toEqual(
    places(recordOf(river)),
  )
})

describe('deciding', () => {
  it('ranks plain data, and changes nothing', () => {
    const record = faulty()
    const before = bytesOf(record)
    const suggestions = suggest(record, CONDUCTANCE)
    const scores = suggestions.map(({ score }) => score)
    expect(scores).toHaveLength(6)
    expect(scores).toEqual(scores.toSorted((a, b) => b - a))
    expect(JSON.parse(JSON.stringify(suggestions))).toEqual(suggestions)
    expect([bytesOf(record) === before, record.history]).toEqual([true, []])
  })

  it('accepts as ordinary steps with the reason as their note, and only once', async () => {
    const [record, twin] = [faulty(), faulty()]
    const step = suggest(record, CONDUCTANCE).find(({ kind }) => kind === 'step')
    expect([(await step.accept()) > 0, await step.accept()]).toEqual([true, 0])
    expect(methodsOf(record)).toEqual(['DATETIME_RANGE', 'DRIFT_CORRECTION'])
    expect(record.history[1].note).toBe(step.reason)
    await twin.dispatch(step.fix)
    expect(bytesOf(twin) === bytesOf(record)).toBe(true)
  })

  it('keeps a rejection with its readings when the clock is shifted', async () => {
    const record = faulty()
    const kinds = () => suggest(record, CONDUCTANCE).map(({ kind }) => kind)
    const before = kinds()
    await suggest(record, CONDUCTANCE)
      .find(({ kind }) => kind === 'spike')
      .reject()
    await record.select.all().shift(1, 'D')
    expect(kinds()).toEqual(before.toSpliced(before.indexOf('spike'), 1))
  })

  it('keeps a rejection through other fixes and a replay of the script, until it is undone', async () => {
    const record = faulty()
    const before = bytesOf(record)
    const all = suggest(record, CONDUCTANCE)
    const spike = all.find(({ kind }) => kind === 'spike')
    await spike.reject()
    await spike.reject()
    expect([bytesOf(record) === before, methodsOf(record)]).toEqual([true, ['REJECT_SUGGESTIONS']])
    await record.undo()
    expect(suggest(record, CONDUCTANCE)).toEqual(all)

    await spike.reject({ note: 'A salt slug' })
    for (const other of all) if (other !== spike) await other.accept()
    const again = faulty()
    await applyScript(again, JSON.parse(JSON.stringify(serializeHistory(record))))
    expect([suggest(record, CONDUCTANCE), suggest(again, CONDUCTANCE), suggest(again)]).toEqual([[], [], []])
  })

  it('leaves out what a person has judged or protected', async () => {
    const record = faulty()
    const [first, second, ...rest] = suggest(record, CONDUCTANCE)
    await record.select.during(first.start, first.end).mark('okay')
    await record.select.during(second.start, second.end).protect()
    expect(suggest(record, CONDUCTANCE).map(({ start }) => start)).toEqual(rest.map(({ start }) => start))
  })

  it('shows as a table in which a unit stays text', () => {
    const bundle = suggest(faulty({ unit: '<b>' }), CONDUCTANCE)[Symbol.for('Jupyter.display')]()
    expect(bundle['text/plain']).toMatch(/^6 suggestions\. Nothing changes/)
    expect(bundle['text/html'].match(/<img/g)).toHaveLength(6)
    expect(bundle['text/html']).toContain('&lt;b&gt;')
    expect(bundle['text/html']).not.toContain('<b>')
  })
})

describe('odd input', () => {
  it('gets an error that names the cause', () => {
    const record = recordOfValues([1, 2])
    expect(() => suggest(record, { parameter: 'nitrate' })).toThrow(/one of "temperature".*not "nitrate"/)
    expect(() => suggest(record, 'oxygen')).toThrow(/options must be an object, such as/)
    expect(() => suggest(record, { threshold: 3 })).toThrow(/no option "threshold"/)
    expect(() => suggest([1, 2])).toThrow(/record/i)
  })

  it('of any length, with any values and times, gives suggestions that can all be accepted', async () => {
    const odd = [NaN, -9999, Infinity, -Infinity, 0, 7999, 1e300, -40, 55]
    const parameters = [undefined, ...Object.keys(SENSORS).map((name) => name.split(',')[0])]
    for (let seed = 1; seed <= 150; seed++) {
      const { uniform, normal } = chanceFrom(seed)
      const pick = (list) => list[Math.floor(uniform() * list.length)]
      const [length, oddness] = [pick([0, 1, 2, 5, 13, 40, 400]), pick([0.01, 0.1, 0.9])]
      let [time, level] = [0, 8]
      const datetimes = Array.from(
        { length },
        () => (time += uniform() < oddness ? pick([0, 1, DAY]) : 15 * MINUTE),
      )
      const dataValues = datetimes.map(() =>
        uniform() < oddness ? pick(odd) : (level += normal() ** 5 / 50),
      )
      const record = new ObservationRecord({ datetimes, dataValues })
      const suggestions = suggest(record, { parameter: pick(parameters) })
      suggestions[Symbol.for('Jupyter.display')]()
      for (const suggestion of suggestions) {
        const { start, end, score, reason, action } = suggestion
        expect(start <= end && score >= 0.5 && score < 1, `seed ${seed}`).toBe(true)
        expect(reason + action, `seed ${seed}`).not.toMatch(/NaN|undefined/)
        await suggestion.accept()
      }
    }
  })

  it('with a repeated time, changes no good point that shares it', async () => {
    const river = calm('ph, ')
    river.x[AT] = river.x[AT - 1]
    river.y[AT] = 7999
    const record = recordOf(river)
    const [suggestion] = suggest(record)
    expect(suggestion.action).toMatch(/^Mark 2 points questionable \(times repeat/)
    await suggestion.accept()
    expect(record.dataY[AT - 1]).toBe(river.y[AT - 1])
  })
})

it("guesses the editor's default parameter from a column's name", () => {
  const names = ['Temp_C', 'SpCond', 'pH', 'ODO mg/L', 'turb', 'Gage height', 'air_temp', 'phosphate', 'doc']
  expect(names.map(parameterNamed)).toEqual([
    'temperature',
    'conductance',
    'ph',
    'oxygen',
    'turbidity',
    'stage',
    undefined,
    undefined,
    undefined,
  ])
})
