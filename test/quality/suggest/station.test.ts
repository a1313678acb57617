import { describe, expect, it } from 'vitest'
import { suggest } from '../../../kernel/quality'
import { bytesOf, methodsOf } from '../../engine/records'
import { chanceFrom, DAY, HOUR, MINUTE, recordOf, START } from './river'
import { rowsOf } from './score'
import { during, inAir, siteOf, timeOf } from './sonde'

const seen = (record, options) => {
  const suggestions = suggest(record, options)
  return rowsOf(record, suggestions)
    .map((rows, k) => [suggestions[k].kind, ...rows])
    .sort((a, b) => a[1] - b[1])
}

describe('other variables', () => {
  it('show that a sonde was out of the water, where a sensor itself does not', () => {
    const site = inAir()
    const ph = site.get('ph')
    expect(suggest(ph, { parameter: 'ph' })).toEqual([])
    const cond = site.get('cond')
    for (const context of [site, [cond], cond, { conductance: cond }])
      expect(seen(ph, { context })).toEqual([['out of water', 1000, 1039]])
    expect(suggest(ph, { context: [cond] })[0]).toMatchObject({
      reason: 'Out of the water, as cond shows',
      action: 'Mark 40 points questionable',
    })
    const K = recordOf({ x: cond.dataX, y: cond.dataY })
    expect(seen(ph, { context: { K } })).toEqual([])
    expect(seen(ph, { context: { K }, parameters: { K: 'conductance' } })).toHaveLength(1)
  })

  it('still show it once they are mended, but not once their own suggestion is rejected', async () => {
    const site = inAir()
    const [ph, cond] = [site.get('ph'), site.get('cond')]
    await suggest(cond, { parameter: 'conductance' })[0].reject()
    expect(seen(ph, { context: [cond] })).toEqual([])
    await cond.undo()
    await suggest(cond, { parameter: 'conductance' })[0].accept()
    expect(seen(ph, { context: [cond] })).toHaveLength(1)
  })

  it('cast doubt on what is worked out with a failed thermometer, and on nothing else', () => {
    const [failure, ...others] = suggest(siteOf({ temp: during(500, 599, () => 7999) }))
    expect([failure.parts.map(({ variable, kind }) => [variable, kind]), others]).toEqual([
      [
        ['temp', 'error code'],
        ['cond', 'bad temperature'],
        ['ph', 'bad temperature'],
      ],
      [],
    ])
  })

  const runoff = (size) => (y, i) => (i < 1500 ? y : y + size * Math.exp((1500 - i) / 60))
  const flood = (y, i) => runoff(0.8 * Math.min(1, (i - 1499) / 4))(y, i)
  it('show that a sudden dilution was a storm, unless stage only leapt and stayed', () => {
    const found = (stage) => {
      const site = siteOf({ cond: runoff(-150), stage })
      return seen(site.get('cond'), { context: site })
    }
    expect(found(undefined)).toEqual([['step', 1499, 1500]])
    expect(found(flood)).toEqual([])
    expect(found(during(1500, Infinity, (y) => y + 0.8))).toEqual([['step', 1499, 1500]])
  })

  it('excuse no error code or lone spike in a storm', () => {
    const site = siteOf({ cond: (y, i) => ({ 1505: 7999, 1520: 900 })[i] ?? y, stage: flood })
    expect(seen(site.get('cond'), { context: site })).toEqual([
      ['error code', 1505, 1505],
      ['spike', 1520, 1520],
    ])
  })

  it('make a faint step count, as a visit does, when the sonde was being handled', () => {
    const site = siteOf({ ph: during(1500, Infinity, (y) => y + 0.08), cond: during(1500, 1500, () => 0) })
    const ph = site.get('ph')
    expect(seen(ph, { parameter: 'ph' })).toEqual([])
    expect(seen(ph, { parameter: 'ph', visits: [timeOf(1501)] })).toEqual([['step', 1499, 1500]])
    const handled = siteOf({ cond: during(1500, Infinity, (y) => y + 60) }).get('cond')
    expect(seen(ph, { context: [handled] })).toEqual([['step', 1499, 1500]])
  })
})

describe('one failure', () => {
  it('takes in the bad readings between its error codes', async () => {
    const wild = (_, i) => (i % 80 < 20 ? 7999 : Math.round(4000 + 1500 * Math.sin(i / 9)))
    const cond = siteOf({ cond: during(800, 1139, wild) }).get('cond')
    expect(seen(cond, { parameter: 'conductance' })).toEqual([['error code', 800, 1139]])
    expect(await suggest(cond, { parameter: 'conductance' })[0].accept()).toBe(340)
    expect(Math.max(...cond.dataY)).toBeLessThan(500)
  })

  it('takes in the likely readings of a sensor that flickers, and draws no line between them', () => {
    const cond = siteOf({ cond: during(800, 1004, (y, i) => (i % 10 < 5 ? -900 - i : y + (i % 3))) }).get(
      'cond',
    )
    expect(suggest(cond, { parameter: 'conductance' })).toMatchObject([
      { start: timeOf(800), end: timeOf(1004), action: 'Set 205 points to no data' },
    ])
  })

  it('is replaced, and not only doubted, where a thermometer is pinned at the ends of its range', () => {
    const failing = (_, i) => (i < 1060 || i >= 1140 ? 50 : i < 1100 ? -10 : 40 + 3 * Math.sin(i))
    const [failure, ...others] = suggest(siteOf({ temp: during(1000, 1199, failing) }))
    expect([failure.action, others]).toEqual([
      'temp: Set 200 points to no data; cond: Mark 200 points questionable; ph: Mark 200 points questionable',
      [],
    ])
  })

  it('adds up the points of like fixes', () => {
    const site = siteOf({
      cond: during(1000, 1199, (_, i) => 1 + (i % 3) / 10),
      stage: (y, i) => ((i >= 1020 && i < 1040) || (i >= 1100 && i < 1130) ? -999 : y),
    })
    expect(suggest(site)[0].action).toContain('stage: Set 50 points to no data')
  })

  it('is not two with good readings between', () => {
    const cond = siteOf({ cond: during(800, 899, (y, i) => (i % 80 < 20 ? 7999 : y)) }).get('cond')
    expect(seen(cond, { parameter: 'conductance' })).toHaveLength(2)
  })

  it.each(['accept', 'reject'])('is one decision for every variable: %s', async (decide) => {
    const site = inAir()
    const [failure, ...others] = suggest(site)
    expect([failure.variables, failure.start, failure.end, others]).toEqual([
      ['temp', 'cond', 'ph', 'turb'],
      timeOf(1000),
      timeOf(1039),
      [],
    ])
    expect(JSON.parse(JSON.stringify(failure))).toEqual(failure)
    await failure[decide]()
    expect([suggest(site), site.get('stage').history]).toEqual([[], []])
    if (decide === 'accept')
      expect([...site].map((record) => methodsOf(record)[1])).toEqual([
        'CHANGE_VALUES',
        'CHANGE_VALUES',
        'MARK_QUALITY',
        'MARK_QUALITY',
        undefined,
      ])
  })

  it('leaves a part alone that was rejected by itself', async () => {
    const site = inAir()
    const [failure] = suggest(site)
    await failure.parts.find(({ variable }) => variable === 'cond').reject()
    expect([await failure.accept(), await failure.accept()]).toEqual([120, 0])
    expect(methodsOf(site.get('cond'))).toEqual(['REJECT_SUGGESTIONS'])
  })

  it('changes no variable if one has been edited since', async () => {
    const site = inAir()
    const [failure] = suggest(site)
    await site.get('ph').select.all().add(0.1)
    await expect(failure.accept()).rejects.toThrow('in ph have changed since this was suggested')
    expect(site.get('temp').history).toEqual([])
  })

  it('shows a picture of each variable, and what each was taken for', () => {
    const bundle = suggest(inAir(), { parameters: { stage: null } })[Symbol.for('Jupyter.display')]()
    expect(bundle['text/html'].match(/<img/g)).toHaveLength(4)
    expect(bundle['text/plain']).toContain('turb (turbidity), stage (any parameter)')
  })
})

it('accepts all like one, after showing them, but for those rejected', async () => {
  const temp = siteOf({ temp: (y, i) => (i % 500 === 250 ? y + 5 : i === 1000 ? 7999 : y) }).get('temp')
  const [first, second] = suggest(temp).filter(({ kind }) => kind === 'spike')
  await second.reject()
  const before = bytesOf(temp)
  expect(first.similar()[Symbol.for('Jupyter.display')]()['text/plain']).toMatch(/^5 suggestions/)
  expect(bytesOf(temp) === before).toBe(true)
  expect([await first.acceptSimilar(), await first.acceptSimilar()]).toEqual([5, 0])
  expect(seen(temp)).toEqual([['error code', 1000, 1000]])
})

it('divides a wider fault at readings that were rejected before, and keeps them', async () => {
  const cond = siteOf({ cond: during(800, 1139, (_, i) => (i % 80 < 20 ? 7999 : 4000 + i)) }).get('cond')
  await cond.dispatch([['REJECT_SUGGESTIONS', timeOf(980), timeOf(1039)]])
  const kept = cond.dataY.slice(980, 1040)
  expect(seen(cond, { parameter: 'conductance' })).toEqual([
    ['out of water', 800, 979],
    ['out of water', 1040, 1139],
  ])
  await suggest(cond, { parameter: 'conductance' })[0].acceptSimilar()
  expect([cond.dataY.slice(980, 1040), suggest(cond, { parameter: 'conductance' })]).toEqual([kept, []])
})

describe('a drift', () => {
  const fouled = () => siteOf({ cond: during(600, 2000, (y, i) => y - (50 * (i - 600)) / 1400) })
  const driftOf = (record, options) => suggest(record, { parameter: 'conductance', ...options })[0]

  it.each([
    ['times', [timeOf(2001), new Date(timeOf(600)), timeOf(5)]],
    ['a table', [{ Time: new Date(timeOf(600)).toISOString(), before: 3 }, { time: timeOf(1990) }]],
  ])('starts at the visit before, given as %s', (_, visits) => {
    const { fix, action } = driftOf(fouled().get('cond'), { visits })
    expect([fix[0][1], action]).toEqual([timeOf(601), expect.stringContaining('(the last visit)')])
  })

  it('starts at a visit from which another variable was corrected', async () => {
    const site = fouled()
    await site.get('ph').correctFromVisits([{ time: timeOf(0) }, { time: timeOf(600), drift: 0.01 }])
    expect(driftOf(site.get('cond'), { context: site }).fix[0][1]).toBe(timeOf(601))
  })

  it("reaches back across another sensor's failure", () => {
    const site = fouled()
    const context = [siteOf({ temp: during(1200, 1220, () => 7999) }).get('temp')]
    const all = suggest(site.get('cond'), { context, visits: [timeOf(600)] })
    expect(all.map(({ kind, fix }) => [kind, fix[0][1]]).sort()).toEqual([
      ['bad temperature', timeOf(1200)],
      ['step', timeOf(601)],
    ])
  })

  it('does not reach into an approved span', async () => {
    const cond = fouled().get('cond')
    await cond.approve(timeOf(0), timeOf(900))
    expect(driftOf(cond, { visits: [timeOf(600)] }).fix[0][1]).toBe(timeOf(901))
  })
})

it('leaves out approved spans, and draws no line from a bad reading in one', async () => {
  const temp = siteOf({ temp: (y, i) => (i === 300 || (i >= 898 && i <= 902) ? 7999 : y) }).get('temp')
  await temp.approve(timeOf(0), timeOf(900))
  expect(seen(temp)).toEqual([['error code', 901, 902]])
  expect(suggest(temp)[0].action).toBe('Set 2 points to no data')
})

it('finds fainter spikes at each higher sensitivity', () => {
  const temp = siteOf({ temp: (y, i) => (i % 100 === 50 ? y + 0.1 * 1.15 ** (i / 100) : y) }).get('temp')
  const [low, normal, high] = ['low', undefined, 'high'].map((sensitivity) => seen(temp, { sensitivity }))
  expect([low.length < normal.length, normal.length < high.length]).toEqual([true, true])
  expect(high).toEqual(expect.arrayContaining(normal))
  expect(normal).toEqual(expect.arrayContaining(low))
})

describe('other waters', () => {
  const { uniform, normal } = chanceFrom(7)
  const seriesOf = (valueAt, timeAt = timeOf) =>
    recordOf({
      x: Array.from({ length: 3000 }, (_, i) => timeAt(i)),
      y: Array.from({ length: 3000 }, (_, i) => valueAt(i)),
    })
  const tide = (i) => Math.sin(i / 7.9)

  it('turbidity that spikes many times a day for weeks', () => {
    const isSpike = (i) => i % 11 === 5 || i % 11 === 9
    const turb = seriesOf((i) => Math.round(isSpike(i) ? 200 + 700 * uniform() : 10 + 3 * tide(i) + normal()))
    const found = seen(turb, { parameter: 'turbidity' })
    expect(found).toEqual([...turb.dataY.keys()].filter(isSpike).map((i) => ['spike', i, i]))
  })

  it('a sonde swapped in a restless estuary for one that reads high', () => {
    const oxygen = seriesOf((i) =>
      i === 1500 ? NaN : 6 + 0.5 * tide(i) + 0.3 * normal() + (i > 1500 ? 3 : 0),
    )
    expect(seen(oxygen, { parameter: 'oxygen' })).toEqual([['step', 1499, 1501]])
  })

  it('a flood that freshens an estuary is not air', () => {
    const cond = seriesOf((i) => (35 + 5 * tide(i)) * (1 - 0.99 * Math.exp(-(((i - 1500) / 200) ** 2))))
    expect(seen(cond, { parameter: 'conductance' })).toEqual([])
  })

  it('a coarse sensor that rests in calm water is only doubted', () => {
    const ph = seriesOf((i) => (i >= 1500 && i < 1570 ? 8 : Math.round(80 + 1.7 * tide(i)) / 10))
    expect(suggest(ph, { parameter: 'ph' }).map(({ kind, fix }) => [kind, fix[1][0]])).toEqual([
      ['stuck', 'MARK_QUALITY'],
    ])
  })

  it("a well's flicker of a few millimetres is too small to matter", () => {
    const level = (i) => Math.round(1000 * (12 + Math.sin(i / 500))) / 1000
    const well = seriesOf(
      (i) => level(i) + ({ 700: 0.008, 2000: 0.3 }[i] ?? 0),
      (i) => START + i * HOUR,
    )
    expect(seen(well, { parameter: 'stage' })).toEqual([['spike', 2000, 2000]])
  })

  it('an extra reading beside a step does not hide it', () => {
    const timeAt = (i) => START + i * HOUR - (i > 1500 ? 57 * MINUTE : 0)
    const level = (i) => 8 + 0.2 * Math.sin((2 * Math.PI * timeAt(i)) / DAY) + 0.003 * normal()
    expect(
      seen(
        seriesOf((i) => level(i) + (i >= 1500 ? 0.4 : 0), timeAt),
        { parameter: 'ph' },
      ),
    ).toEqual([['step', 1499, 1500]])
  })
})

it.each([
  [{ sensitivity: 'max' }, /sensitivity must be one of "low", "normal", "high", not "max"/],
  [{ context: [3] }, /context.*Expected an ObservationRecord/],
  [{ context: 'cond' }, /context.*Expected an ObservationRecord/],
  [{ visits: '2024-05-01' }, /visits must be a list/],
  [{ visits: ['soon'] }, /visit 1.*soon/],
  [{ visits: [{ when: 3 }] }, /visit 1.*has no time/],
  [{ parameters: { tmp: 'ph' } }, /names "tmp", but the variables are "temp"/],
  [{ parameters: { temp: 'heat' } }, /parameter of "temp" must be one of/],
  [{ parameter: 'ph' }, /no option "parameter".*parameters/],
])('names the cause of %j', (options, message) => expect(() => suggest(siteOf(), options)).toThrow(message))
