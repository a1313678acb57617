import { expect, test } from 'vitest'
import { applyScript } from '../../kernel/engine'
import { randomFrom } from '../engine/random-steps'
import { bytesOf, START } from '../engine/records'
import { bytesIn, HOUR, hour, recordFrom, runAll, SCRIPT } from './hourly'

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 20) }, (_, k) => k + 1)
const MONTHS = 5
const HOURS = 12

/** Each hour's different values and flags, as text. */
function pictureOf({ dataX, dataY, quality }) {
  const sets = new Map()
  dataX.forEach((time, i) => {
    const h = (time - START) / HOUR
    sets.set(h, (sets.get(h) ?? new Set()).add(`${dataY[i]} ${quality[i]}`))
  })
  return new Map([...sets].map(([h, set]) => [h, [...set].sort().join()]))
}

/** The hours of `seen` that are still in the data, and now look otherwise. */
function movedHours(seen, record, from) {
  const now = pictureOf(record)
  const hours = Array.from(
    { length: Math.max(0, seen.to - Math.max(from, seen.from)) },
    (_, k) => seen.to - 1 - k,
  )
  return hours.filter((h) => now.get(h) !== seen.picture.get(h))
}

test.each(SEEDS)('what was seen stays as it was, or a doubt says where (seed %i)', async (seed) => {
  const { int, next, pick } = randomFrom(seed)
  const chance = (share) => next() < share
  const raw = Array.from({ length: MONTHS * HOURS }, () => (chance(0.15) ? int(41, 60) : int(8, 14)))
  // An interpolation leans on its neighbours, so it alone may rightly differ when data comes or goes beside it.
  const leans = seed % 3 === 0
  const edits = [
    ['CHANGE_VALUES', 'ADD', 3],
    ['CHANGE_VALUES', 'MULT', 2],
    ['CHANGE_VALUES', 'ASSIGN', 5],
    ['MARK_QUALITY', 'rejected'],
  ]
  let cellsMade = 0
  function randomCell() {
    const filter = pick([
      ['DATETIME_RANGE'],
      ['VALUE_THRESHOLD', { 'Greater than': int(20, 50) }],
      ['DATETIME_RANGE', hour(int(0, 20)), hour(int(20, 50))],
    ])
    const call = ['CHANGE_VALUES', pick(['ADD', 'MULT']), 1 + ++cellsMade / 4]
    return (record) => record.dispatch([filter, call])
  }
  const cells = { above: chance(0.5) ? [randomCell()] : [], below: [] }
  let [from, seen, notebook] = [0, undefined, undefined]

  function expectAccountedFor({ record, page }) {
    const isCovered = (h) =>
      record.doubts.some(
        ({ kind, spans }) => kind === 'failed' || spans.some(([a, b]) => a <= hour(h) && hour(h) <= b),
      )
    const silent = movedHours(seen, record, from).filter((h) => !isCovered(h))
    // A cell below that no mouse edit follows may only be late, so it is named in a notice and is no doubt.
    if (!/no cell below edit has made yet|waits for/.test(page.notices)) expect(silent).toEqual([])
  }

  for (let month = 1; month <= MONTHS; month++) {
    const to = month * HOURS
    let isChanged = false
    if (chance(0.3)) from = int(from, Math.max(from, to - HOURS - 2))
    // The day in which the data now starts can be checked by its last point only.
    const firstWholeDay = Math.ceil(from / 24) * 24
    if (seen && chance(0.25) && firstWholeDay < seen.to)
      isChanged = !!(raw[int(firstWholeDay, seen.to - 1)] += 1)
    if (seen && chance(0.3)) {
      const list = pick([cells.above, cells.below])
      const place = int(0, list.length)
      // A new cell at the end is this month's own work, and comes later.
      const added = list === cells.above || place < list.length ? pick([[], [randomCell()]]) : []
      list.splice(place, list === cells.above ? int(0, 1) : 1, ...added)
      isChanged = true
    }
    const span = (a, b) => raw.slice(a, b).map((value, k) => [a + k, value])
    const data = [...span(from, to), ...(chance(0.3) ? span(int(from, to - 1), to) : [])]

    if (seen && chance(0.3)) {
      const other = await runAll(notebook, {
        data,
        above: [...cells.above.slice(1), ...(cells.above.length ? [] : [randomCell()])],
        below: cells.below,
      })
      expectAccountedFor(other)
      if (other.record.doubts.some(({ kind }) => kind === 'missing'))
        expect(bytesIn(other.notebook)).toBe(bytesIn(notebook))
    }

    let run = await runAll(notebook, { data, ...cells, restart: (seed + month) % 3 > 0 })
    if (seen) expectAccountedFor(run)
    // No mouse edit reaches the new month: it is as the cells alone make it.
    const byCells = recordFrom(data)
    for (const cell of [...cells.above, ...cells.below]) await cell(byCells)
    const unseen = { from: to - HOURS, to, picture: pictureOf(byCells) }
    expect(movedHours(unseen, run.record, from)).toEqual([])
    if (!isChanged && !leans) expect(run.record.doubts).toEqual([])
    if (seen && chance(0.5)) {
      const before = {
        doubts: run.record.doubts.map(({ kind }) => kind),
        bytes: bytesIn(run.notebook),
        values: bytesOf(run.record),
      }
      run = await runAll(run.notebook, { data, ...cells })
      expect({
        doubts: run.record.doubts.map(({ kind }) => kind),
        bytes: bytesIn(run.notebook),
        values: bytesOf(run.record),
      }).toEqual(before)
    }

    const { record, page, mouse } = run
    ;({ notebook } = run)
    page.replica.command(0, 'remove-not-run')
    await page.settle()
    while (record.doubts.length > 0) {
      await record.removeDoubted(record.doubts.filter(({ kind }) => kind === 'failed'))
      await record.acceptDoubts()
    }
    for (let count = int(1, 3); count > 0; count--) {
      const hours = [...pictureOf(record).keys()]
      const start = int(0, hours.length - 1)
      const steps = record.history.length
      if (chance(0.25))
        await mouse({ method: 'VALUE_THRESHOLD', args: [{ 'Greater than': int(30, 90) }] }, pick(edits))
      else
        await mouse(
          hours.slice(start, start + int(1, 3)),
          pick([...edits, ['DELETE_POINTS'], ['DRIFT_CORRECTION', 2], ...(leans ? [['INTERPOLATE']] : [])]),
        )
      expect(record.history).toHaveLength(steps + 2)
      if (chance(0.25)) await notebook.run(() => cells.below[cells.below.push(randomCell()) - 1](record))
    }
    const replayed = recordFrom(data)
    await applyScript(replayed, notebook.script(SCRIPT))
    expect([bytesOf(replayed), replayed.doubts, record.doubts]).toEqual([bytesOf(record), [], []])
    seen = { from, to, picture: pictureOf(record) }
  }
})
