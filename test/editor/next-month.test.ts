// A replay gives what was seen, or says where it does not.
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { applyScript, serializeHistory } from '../../kernel/engine'
import { writeScript, writeSeries } from '../../kernel'
import { Station } from '../../kernel/station/station'
import { bytesOf, recordOf, valuesOf } from '../engine/records'
import { bytesIn, hour, kindsOf, recordFrom, rows, runAll, SCRIPT, valuesAt } from './hourly'
import { Notebook } from './notebook'

const times = (factor) => (record) => record.select.all().multiply(factor)
const plus = (offset) => (record) => record.select.all().add(offset)
const above40 = { method: 'VALUE_THRESHOLD', args: [{ 'Greater than': 40 }] }

/** A first sitting with one mouse edit. */
async function sitting(points, call, cells) {
  const first = await runAll(undefined, cells)
  await first.mouse(points, call)
  return first
}
const spikesFixed = (cells) => sitting([4, 12], ['INTERPOLATE'], cells)

describe('a mouse edit made after a cell below edit', () => {
  const made = () => sitting([4], ['CHANGE_VALUES', 'SUB', 80], { below: [times(2)] })

  test('follows that cell on every run, with no warning and the same bytes', async () => {
    const first = await made()
    const next = await runAll(first.notebook, { below: [times(2)], headless: true })
    expect([valuesAt(first.record, 4), valuesAt(next.record, 4)]).toEqual([[20], [20]])
    expect([next.record.doubts, next.notebook.warnings, bytesIn(next.notebook)]).toEqual([
      [],
      [],
      bytesIn(first.notebook),
    ])
  })

  test('is there for the next line of that same cell', async () => {
    let seen
    const cell = async (record) => void (await times(2)(record), (seen = valuesAt(record, 4)))
    await runAll((await made()).notebook, { below: [cell] })
    expect(seen).toEqual([20])
  })

  test('waits if the cell is gone or changed, until it is accepted without it', async () => {
    const first = await made()
    expect(kindsOf((await runAll(first.notebook, { below: [times(3)] })).record)).toEqual([
      'differs 1',
      'missing 1',
      'waiting 2',
    ])
    const { notebook, record } = await runAll(first.notebook)
    expect([valuesAt(record, 4), kindsOf(record), bytesIn(notebook)]).toEqual([
      [50],
      ['waiting 2'],
      bytesIn(first.notebook),
    ])
    await expect(writeSeries(record, notebook.path('out.csv'), { strict: true })).rejects.toThrow(
      'waits for step 1',
    )
    await record.acceptDoubts()
    const next = await runAll(notebook)
    expect([valuesAt(record, 4), valuesAt(next.record, 4), next.record.doubts]).toEqual([[-30], [-30], []])
  })

  test('keeps its order when a cell moves above edit, or from there to below it', async () => {
    const first = await sitting([4], ['CHANGE_VALUES', 'SUB', 40])
    await first.notebook.run(() => times(2)(first.record))
    const up = await runAll(first.notebook, { above: [times(2)] })
    expect([valuesAt(up.record, 4), up.record.doubts]).toEqual([[20], []])
    const second = await sitting([4], ['CHANGE_VALUES', 'SUB', 80], { above: [times(2)] })
    const down = await runAll(second.notebook, { below: [times(2)] })
    expect([valuesAt(down.record, 4), down.record.doubts]).toEqual([[20], []])
  })

  test('made before that cell has run again, goes before it and raises no doubt', async () => {
    const { notebook, record, mouse } = await runAll((await made()).notebook, { data: rows(0, 30) })
    await mouse([12, 27], ['CHANGE_VALUES', 'ASSIGN', 7])
    await notebook.run(() => times(2)(record))
    const next = await runAll(notebook, { data: rows(0, 30), below: [times(2)] })
    expect([4, 12, 27].flatMap((h) => valuesAt(next.record, h))).toEqual([20, 14, 14])
    expect([record.doubts, next.record.doubts, bytesOf(next.record)]).toEqual([[], [], bytesOf(record)])
  })

  test('a deleted cell that no edit follows is named, and can be removed from the script', async () => {
    const first = await spikesFixed()
    await first.notebook.run(() => times(2)(first.record))
    const { notebook, page } = await runAll(first.notebook)
    expect(page.notices).toContain('no cell below edit has made yet: Multiplied 24 points by 2')
    await page.press('Remove')
    expect([page.notices, notebook.script(SCRIPT).operations.length]).toEqual(['', 2])
  })
})

describe('a download that starts later', () => {
  test('keeps the rest of an edit, and the file keeps all of it', async () => {
    const first = await spikesFixed()
    const next = await runAll(first.notebook, { data: rows(8, 32), headless: true })
    expect([valuesAt(next.record, 12), next.record.doubts, next.notebook.warnings]).toEqual([[10], [], []])
    expect(next.notebook.script(SCRIPT).operations).toEqual(first.notebook.script(SCRIPT).operations)
    const whole = await runAll(next.notebook, { data: rows(0, 32) })
    expect([Math.max(...whole.record.dataY), whole.record.doubts]).toEqual([10, []])
  })

  test.each([
    [['DRIFT_CORRECTION', 4]],
    [['ASSIGN_VALUES_BULK', [1, 2, 3, 4, 5]]],
    [['CORRECT_CLOCK', 20, 'm']],
    [['SHIFT_DATETIMES', 10, 'm']],
    [['DELETE_POINTS']],
  ])('inside a selection gives the rest of %j as it was', async (call) => {
    const first = await sitting([6, 7, 8, 9, 10], call)
    const { record } = await runAll(first.notebook, { data: rows(8, 24) })
    const rest = (column) => [...column].slice(-record.dataX.length)
    expect([[...record.dataX], valuesOf(record), record.doubts]).toEqual([
      rest(first.record.dataX),
      rest(first.record.dataY),
      [],
    ])
  })

  test('reports an interpolation that has lost its neighbour', async () => {
    const first = await sitting([7, 8, 9], ['INTERPOLATE'], { data: rows(0, 24, { 6: 2 }) })
    const { record } = await runAll(first.notebook, { data: rows(8, 24) })
    expect(record.doubts).toMatchObject([{ kind: 'differs', step: 1, points: 2 }])
  })
})

describe('a download pasted under the first', () => {
  const pasted = (others) => [...rows(), ...rows(10, 34, others)]

  test('has its copies edited too, and needs none later', async () => {
    const next = await runAll((await spikesFixed()).notebook, { data: pasted() })
    expect([valuesAt(next.record, 12), next.record.doubts]).toEqual([[10, 10], []])
    await next.mouse([15, 16], ['CHANGE_VALUES', 'ADD', 1])
    for (const data of [rows(0, 34), [...pasted(), ...rows(14, 40)]]) {
      const { record } = await runAll(next.notebook, { data })
      expect([new Set(valuesAt(record, 15)), record.doubts]).toEqual([new Set([11]), []])
    }
  })

  test('fails the step if a repeat differs', async () => {
    const { record } = await runAll((await spikesFixed()).notebook, { data: pasted({ 12: 49 }) })
    expect(kindsOf(record)).toEqual(['revised null', 'failed 1'])
    expect(record.doubts[1]).toMatchObject({ points: 2, spans: [4, 12].map((h) => [hour(h), hour(h)]) })
    expect(record.doubts[1].message).toMatch(/1 Jan 2024 12:00 .* held 1 point .* now holds 2 points/)
  })

  test('is reported where a rule misses a copy, and not where a cell drops the copies', async () => {
    const jump = { method: 'CHANGE', args: ['Greater than', 30] }
    const first = await sitting(jump, ['CHANGE_VALUES', 'ASSIGN', 10])
    expect(kindsOf((await runAll(first.notebook, { data: pasted() })).record)).toEqual(['differs 1'])
    const above = [(record) => record.select.repeatedTimes('all but first').delete()]
    const { record } = await runAll((await spikesFixed({ above })).notebook, { data: pasted(), above })
    expect([valuesAt(record, 12), record.doubts]).toEqual([[10], []])
  })
})

describe('a rule', () => {
  const flood = { data: rows(0, 48, { 30: 45 }) }

  test.each([
    ['made with the mouse keeps next month’s flood', above40, [45]],
    ['that is ticked for future data takes it', { ...above40, alsoFuture: true }, []],
  ])('%s', async (_, filter, values) => {
    const { record } = await runAll((await sitting(filter, ['DELETE_POINTS'])).notebook, flood)
    expect([valuesAt(record, 12), valuesAt(record, 30), record.doubts]).toEqual([[], values, []])
  })

  test('in code runs on whatever it is given, even with a clock that is set back', async () => {
    const above = [
      (record) => record.select.all().shift(-3, 'h'),
      (record) => record.select.above(40).delete(),
    ]
    const { record } = await runAll((await runAll(undefined, { above })).notebook, { ...flood, above })
    expect([Math.max(...record.dataY), record.doubts]).toEqual([10, []])
  })

  test('that fills gaps, or is open-ended, stops at the last point then loaded', async () => {
    const first = await sitting({ method: 'DATETIME_RANGE', args: [hour(20)] }, ['DRIFT_CORRECTION', 3])
    await first.page.series.apply([{ method: 'FILL_GAPS', args: [[1, 'h'], [1, 'h'], true, 0] }])
    await first.page.settle()
    const { record } = await runAll(first.notebook, { data: [...rows(), ...rows(30, 34)] })
    expect([valuesAt(record, 23), valuesAt(record, 26), valuesAt(record, 33), record.doubts]).toEqual([
      [13],
      [],
      [10],
      [],
    ])
  })
})

test('after the data file is renamed, edit names the script that fits and can take it over', async () => {
  const first = await spikesFixed()
  const renamed = { file: 'river.csv', data: rows(0, 30) }
  const { notebook: headless } = await runAll(first.notebook, { ...renamed, headless: true })
  expect(headless.warnings).toEqual([
    expect.stringMatching(/^creek.temp.qc.json has 1 mouse edit .* \{ script: 'creek.temp.qc.json' \}/),
  ])
  expect(
    (await runAll(first.notebook, { file: 'other.csv', data: rows().map(([h]) => [h, h]) })).page.notices,
  ).toBe('')
  const { notebook, record, page } = await runAll(first.notebook, renamed)
  await page.press('Use it')
  const next = await runAll(notebook, renamed)
  expect([valuesAt(record, 4), valuesAt(next.record, 4), next.page.notices]).toEqual([[10], [10], ''])
  expect(bytesIn(notebook)).toBe(bytesIn(first.notebook))
})

describe('another notebook', () => {
  const made = () => sitting([4], ['CHANGE_VALUES', 'SUB', 40], { above: [plus(100)] })

  test.each([
    ['lacks a cell', [], ['missing 1', 'differs 1']],
    ['has other numbers in it', [plus(90)], ['differs 1', 'differs 2']],
    ['has one more', [plus(100), times(2)], ['differs 2', 'differs 3']],
  ])('that %s is told so on every run, and leaves the file alone', async (_, above, kinds) => {
    const first = await made()
    let { notebook } = first
    for (const data of [rows(), rows(0, 30)]) {
      const other = await runAll(notebook, { above, data, headless: true })
      ;({ notebook } = other)
      expect([kindsOf(other.record), bytesIn(notebook)]).toEqual([kinds, bytesIn(first.notebook)])
      expect(notebook.warnings).toEqual(other.record.doubts.map(({ message }) => message))
    }
  })

  test('keeps the doubt through a mouse edit and writeScript, until it is accepted', async () => {
    const other = await runAll((await made()).notebook, { above: [plus(90)] })
    await other.mouse([8], ['CHANGE_VALUES', 'ADD', 1])
    const again = await runAll(other.notebook, { above: [plus(90)] })
    expect(kindsOf(again.record)).toEqual(['differs 1', 'differs 2'])
    await writeScript(again.record, other.notebook.path(SCRIPT))
    expect(kindsOf((await runAll(other.notebook, { above: [plus(90)] })).record)).toContain('differs 2')
    await again.record.acceptDoubts(again.record.doubts[0])
    expect(kindsOf(again.record)).toEqual(['differs 2'])
    await again.record.removeDoubted(again.record.doubts)
    const last = await runAll(again.notebook, { above: [plus(90)] })
    expect([valuesAt(last.record, 4), valuesAt(last.record, 8), last.record.doubts]).toEqual([
      [140],
      [101],
      [],
    ])
    await expect(last.record.acceptDoubts('nothing')).rejects.toThrow('not one of the record’s doubts')
  })
})

test('a cell that is run twice names the earlier step, unless the second run changed nothing', async () => {
  const record = recordFrom(rows())
  for (let run = 0; run < 2; run++) await record.select.at([4]).interpolate()
  expect(record.warnings).toEqual([])
  for (let run = 0; run < 2; run++) await record.select.during(hour(2), hour(9)).correctDrift(1)
  expect(record.warnings).toEqual([
    expect.stringMatching(/^Step 4 .* Step 3 did the same already.* undo\(\) twice/),
  ])
  expect(new Set(record.history.map(({ id }) => id)).size).toBe(8)
})

test('a step made in code has the same id on every run', async () => {
  const [first, second] = [recordFrom(rows()), recordFrom(rows(0, 30))]
  await plus(1)(second)
  for (const record of [first, second]) await record.select.above(40).delete()
  expect(second.history.slice(2).map(({ id }) => id)).toEqual(first.history.map(({ id }) => id))
})

describe('raw data', () => {
  test('that is appended gets a line and no warning, and changes only what grew in the file', async () => {
    const first = await spikesFixed()
    const { notebook, record } = await runAll(first.notebook, { data: rows(0, 30), headless: true })
    expect([notebook.warnings, notebook.notes, record.doubts]).toEqual([
      [],
      [expect.stringMatching(/^6 new points/)],
      [],
    ])
    expect(notebook.script(SCRIPT).operations).toEqual(first.notebook.script(SCRIPT).operations)
  })

  test.each([
    ['revised', rows(0, 30, { 17: 11 }), '1 point, 1 Jan 2024 17:00'],
    ['short of a row', rows().filter(([h]) => h !== 17), '1 point, 1 Jan 2024 17:00'],
    ['cut off at its end', rows(0, 22), '2 points, 1 Jan 2024 22:00 to 23:00'],
  ])('that is %s names the span until someone accepts it', async (_, data, place) => {
    const second = await runAll((await spikesFixed()).notebook, { data })
    const { notebook, record } = await runAll(second.notebook, { data })
    expect(record.doubts).toMatchObject([{ kind: 'revised', message: expect.stringContaining(place) }])
    const applied = recordFrom(data)
    expect((await applyScript(applied, notebook.script(SCRIPT))).differing).toEqual(record.doubts)
    expect(applied.doubts).toEqual(record.doubts)
    await record.acceptDoubts()
    expect((await runAll(notebook, { data })).record.doubts).toEqual([])
  })

  test('that is revised beside an interpolation, or under an approval, names those steps', async () => {
    const below = [(record) => record.approve(hour(0), hour(20))]
    const first = await spikesFixed()
    await first.notebook.run(() => below[0](first.record))
    const { record } = await runAll(first.notebook, { data: rows(0, 24, { 13: 12 }), below })
    expect(record.doubts.map(({ kind, points }) => [kind, points])).toEqual([
      ['revised', 1],
      ['differs', 1],
      ['differs', 2],
    ])
  })
})

test('a change made in the editor to an earlier step raises no doubt about the later ones', async () => {
  const { notebook, record, page, mouse } = await sitting([4], ['CHANGE_VALUES', 'ADD', 1])
  await mouse([4, 5], ['CHANGE_VALUES', 'MULT', 2])
  await page.series.amend({ id: record.history[1].id, args: ['ADD', 2] })
  await page.settle()
  const next = await runAll(notebook)
  expect([valuesAt(next.record, 4), record.doubts, next.record.doubts]).toEqual([[104], [], []])
})

test('one more edit adds its own lines to the file, and changes one other', async () => {
  const first = await spikesFixed({ above: [plus(1)], below: [times(2)] })
  const { notebook, mouse } = await runAll(first.notebook, { above: [plus(1)], below: [times(2)] })
  await mouse(
    rows().map(([h]) => h),
    ['CHANGE_VALUES', 'ADD', 1],
  )
  const now = new Set(bytesIn(notebook).split('\n'))
  expect(
    bytesIn(first.notebook)
      .split('\n')
      .filter((line) => !now.has(line)),
  ).toEqual([expect.stringContaining('"result"')])
  expect(bytesIn(notebook)).not.toMatch(/execution|\d,\d+,\d/)
})

describe('a script of the first release', () => {
  /** As that release's editor wrote it: format 1, rules with no end, and nothing on cells or effects. */
  async function old(record) {
    const script = serializeHistory(record)
    Object.assign(script.gaugebook, { rules: undefined, savedBy: 'edit', file: 'creek.csv' })
    script.operations.forEach((step, k) => Object.assign(step, { id: `old${k}`, rules: undefined }))
    const notebook = new Notebook()
    fs.writeFileSync(notebook.path(SCRIPT), JSON.stringify(script))
    return notebook
  }

  test('opens with its bytes unchanged, and its mouse rule stops where the data then did', async () => {
    const notebook = await old(
      (await sitting({ ...above40, alsoFuture: true }, ['DELETE_POINTS'], { above: [plus(1)] })).record,
    )
    const same = await runAll(notebook, { above: [plus(1)] })
    expect([same.record.dataY.length, same.page.notices, bytesIn(same.notebook)]).toEqual([
      22,
      '',
      bytesIn(notebook),
    ])
    const next = await runAll(notebook, { above: [plus(1)], data: rows(0, 48, { 30: 45 }) })
    expect([
      valuesAt(next.record, 30),
      next.record.doubts,
      next.notebook.script(SCRIPT).gaugebook.format,
    ]).toEqual([[46], [], 2])
  })

  test('is left alone if a cell’s operation was corrected since, and names that step where it matters', async () => {
    const above = [(record) => record.dispatch([['CHANGE', 'Greater than', 0.1], ['DELETE_POINTS']])]
    const notebook = await old((await sitting([7], ['CHANGE_VALUES', 'ADD', 1], { above })).record)
    const same = await runAll(notebook, { above })
    expect([same.record.doubts, bytesIn(same.notebook)]).toEqual([[], bytesIn(notebook)])

    // As binary numbers, 10.3 less 10.2 is over 0.1, so the first release deleted that point.
    const data = rows(0, 24, { 1: 10.1, 2: 10.2, 3: 10.3 })
    const then = recordFrom(data)
    await applyScript(then, notebook.script(SCRIPT))
    const saved = await old(then)
    const { record, notebook: next } = await runAll(saved, { above, data })
    expect([valuesAt(then, 3), valuesAt(record, 3), bytesIn(next)]).toEqual([[], [10.3], bytesIn(saved)])
    expect(record.doubts).toMatchObject([
      { step: 1, points: 1, message: expect.stringContaining('corrected that operation') },
    ])
    await record.acceptDoubts()
    expect((await runAll(next, { above, data })).record.doubts).toEqual([])
  })

  test('names a mouse edit that new data gives another result', async () => {
    const notebook = await old(
      (await sitting([23], ['INTERPOLATE'], { data: rows(0, 24, { 23: 50 }) })).record,
    )
    const { record } = await runAll(notebook, { data: rows(0, 30, { 23: 50, 24: 20 }) })
    expect([valuesAt(record, 23), kindsOf(record)]).toEqual([[15], ['differs 1']])
  })

  test('keeps its order, and names what differs', async () => {
    const notebook = await old(
      (await sitting([4], ['CHANGE_VALUES', 'SUB', 80], { below: [times(2)] })).record,
    )
    const next = await runAll(notebook, { below: [times(2)] })
    expect([valuesAt(next.record, 4), next.record.doubts]).toEqual([[20], []])
    expect(kindsOf((await runAll(notebook, { above: [times(3)] })).record)).toEqual([
      'differs 1',
      'differs 2',
    ])
    expect(
      kindsOf((await runAll(notebook, { above: [times(2)], data: rows(0, 30, { 9: 0 }) })).record),
    ).toEqual(['revised null'])
    expect(kindsOf((await runAll(notebook, { above: [times(2)], data: rows(2, 30) })).record)).toEqual([])
  })
})

describe('a station', () => {
  const site = () =>
    new Station(
      ['temp', 'cond'].map((name) => recordOf([1, 2, 3], { name })),
      { name: 'weir' },
    )

  test('has a script for each variable, in the folder that is named', async () => {
    for (const script of [undefined, 'qc']) {
      const notebook = new Notebook()
      fs.mkdirSync(notebook.path('qc'))
      await notebook.run(() => edit(site(), { script }))
      const page = await notebook.page()
      for (const k of [0, 1]) await page.assign([k], 9, page.seriesAt(k))
      await page.settle()
      expect(fs.readdirSync(notebook.path(script ?? '.')).filter((name) => name !== 'qc')).toEqual([
        'weir.cond.qc.json',
        'weir.temp.qc.json',
      ])
      const again = site()
      await notebook.restart().run(() => edit(again, { script }))
      expect([...again].map(valuesOf)).toEqual([
        [9, 2, 3],
        [1, 9, 3],
      ])
    }
  })

  test('with one bad script is refused whole', async () => {
    const notebook = new Notebook()
    fs.writeFileSync(notebook.path('weir.cond.qc.json'), '{')
    await expect(notebook.run(() => edit(site()))).rejects.toThrow('weir.cond.qc.json')
    await expect(notebook.run(() => edit(site(), { script: 'a.qc.json' }))).rejects.toThrow(
      'must be a folder',
    )
    expect(notebook.comms).toEqual([])
  })
})
