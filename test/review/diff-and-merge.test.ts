import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { applyScript, parseScript, serializeHistory } from '../../kernel/engine'
import { diffScripts } from '../../kernel/review/diff-scripts'
import { mergeScripts } from '../../kernel/review/merge-scripts'
import { after, daily, idAt, START, workOn } from './versions'

const diff = (...texts) => diffScripts(...texts.map((text) => text && parseScript(text)))
const merge = (...texts) => mergeScripts(...texts.map((text) => text && parseScript(text)))
const changed = (record) =>
  Object.fromEntries([...record.dataY].flatMap((value, k) => (value === k ? [] : [[k, value]])))
const twoEdits = () => after(undefined, (page) => page.add([1], 100).then(() => page.add([2], 200)))
const findAndSet = (page, limit, value) =>
  page.series.apply([
    { method: 'VALUE_THRESHOLD', args: [limit] },
    { method: 'CHANGE_VALUES', args: ['ASSIGN', value] },
  ])

const NUMBERS =
  'These numbers count the steps in the file. The editor also counts a selection that no edit used.'

/** What choosing a side of every conflict in a text editor leaves. */
const keep = (text, side) =>
  text.replace(
    /^<{7}.*\n([^]*?)^={7}\n([^]*?)^>{7}.*\n/gm,
    (_, ours, theirs) => ({ ours, theirs, both: ours + theirs })[side],
  )

describe('a diff', () => {
  test('says what was added, removed and amended, by the numbers that the editor shows', async () => {
    const old = await twoEdits()
    const now = await after(old, async (page) => {
      await page.series.amend({ id: idAt(page, 2), args: ['ADD', 250], note: 'Checked' })
      await page.series.remove(idAt(page, 1))
      await findAndSet(page, { Equal: 40 }, 0)
    })
    expect(diff(old, now)).toEqual([
      'Removed step 1: Added 100 to 1 point, 2 Jan 2024 00:00, Ana, in the editor',
      'Amended step 1: Added 250 to 1 point, 3 Jan 2024 00:00, Ana, in the editor. Note: Checked\n' +
        '  It was: Added 200 to 1 point, 3 Jan 2024 00:00, Ana, in the editor',
      expect.stringMatching(/^Added step 2: Set 1 point to 0, 10 Feb 2024 00:00 \(Points equal to 40/),
      NUMBERS,
      '2 steps: 1 added, 1 removed, 1 amended. Times are in UTC.',
    ])
    expect(diff(undefined, old).at(-1)).toMatch(/^2 steps: 2 added\./)
  })

  test('says what its numbers count, as the editor’s file leaves out a selection that no edit used', async () => {
    const above = (record) =>
      record
        .dispatch('VALUE_THRESHOLD', { 'Greater than': 40 })
        .then(() => record.dispatch('ADD_POINTS', [[START + 1, 5]]))
    const { record, text } = await workOn(undefined, undefined, { above })
    expect(diff(undefined, text)).toEqual([
      expect.stringMatching(/^Added step 1: /),
      NUMBERS,
      expect.any(String),
    ])
    expect(diff(text, text)).not.toContain(NUMBERS)
    const whole = diff(undefined, JSON.stringify(serializeHistory(record)))
    expect(whole.slice(1, -1)).toEqual([expect.stringMatching(/^Added step 2: /)])
  })

  test('takes new data for no change of a step, and names a step whose result moved', async () => {
    const scale = (factor) => ({ above: (record) => record.select.all().multiply(factor), length: 120 })
    const old = await after(undefined, (page) => page.add([1], 100), { ...scale(2), length: 90 })
    const longer = await after(old, undefined, scale(2))
    expect(diff(old, longer)).toEqual([
      expect.stringMatching(/^The data now spans/),
      expect.stringMatching(/none added/),
    ])
    const { record, page } = await workOn(longer, undefined, scale(3))
    await record.acceptDoubts()
    expect(diff(longer, readFileSync(page.status.path, 'utf8'))).toEqual([
      expect.stringMatching(/^Amended step 1: Multiplied .* by 3.*\n.*It was: Multiplied .* by 2/),
      'Step 2 now has another result, 2 Jan 2024 00:00',
      NUMBERS,
      expect.stringMatching(/^2 steps: 1 amended/),
    ])
  })

  test('knows steps that have no ids by what they do, and tells of a change of order', async () => {
    const record = daily()
    for (const amount of [1, 2, 3]) await record.select.all().add(amount)
    const { operations, ...rest } = serializeHistory(record)
    const [a, b, c] = [0, 2, 4].map((k) =>
      operations.slice(k, k + 2).map(({ method, args }) => ({ method, args })),
    )
    expect(
      diffScripts({ ...rest, operations: [a, b, c].flat() }, { ...rest, operations: [b, c, a].flat() }),
    ).toEqual([
      expect.stringMatching(/^Moved step 1 to 3: Added 1 to/),
      expect.stringMatching(/^3 steps: 1 moved/),
    ])
  })
})

describe('a merge', () => {
  test('joins changes to different points, with no doubt left, though one side has a month more', async () => {
    const base = await twoEdits()
    const ours = await after(base, async (page) => {
      await page.series.remove(idAt(page, 1))
      await findAndSet(page, { Equal: 40 }, 0)
    })
    const theirs = await after(
      base,
      async (page) => {
        await page.series.amend({ id: idAt(page, 2), args: ['ADD', 250] })
        await findAndSet(page, { Equal: 100 }, 1)
      },
      { length: 120 },
    )
    for (const { text, conflicts } of [merge(base, ours, theirs), merge(base, theirs, ours)]) {
      const { record } = await workOn(text, undefined, { length: 120 })
      expect([conflicts, changed(record), record.doubts]).toEqual([[], { 2: 252, 40: 0, 100: 1 }, []])
    }
  })

  test("keeps one side's note with the other's number, and a step that both added once", async () => {
    const base = await twoEdits()
    const both = await after(base, (page) => page.add([9], 1))
    const ours = await after(both, (page) => page.series.amend({ id: idAt(page, 1), note: 'Why' }))
    const theirs = await after(both, (page) => page.series.amend({ id: idAt(page, 1), args: ['ADD', 7] }))
    const { record } = await workOn(merge(base, ours, theirs).text)
    expect([changed(record), record.history[1].note, record.doubts]).toEqual([
      { 1: 8, 2: 202, 9: 10 },
      'Why',
      [],
    ])
  })

  test('stops where both changed the same points, and either side or both can be kept', async () => {
    const base = await twoEdits()
    const ours = await after(base, (page) => page.add([10, 11], 1000))
    const theirs = await after(base, (page) => page.add([50], 1).then(() => page.add([11, 12], 2000)))
    const { text, conflicts } = merge(base, ours, theirs)
    expect(conflicts).toEqual([
      expect.stringMatching(
        /^Both changed the same points, 12 Jan 2024 00:00\.\n +Ours added step 3.*\n +Theirs added step 4/,
      ),
    ])
    expect(() => parseScript(text)).toThrow(/merge conflict/)
    const elevens = []
    for (const side of ['ours', 'theirs', 'both']) {
      const { record } = await workOn(keep(text, side))
      elevens.push([record.dataY[11], record.dataY[50], record.doubts.length])
    }
    expect(elevens).toEqual([
      [1011, 51, 0],
      [2011, 51, 0],
      [3011, 51, 1],
    ])
  })

  const amend = (amount) => (page) => page.series.amend({ id: idAt(page, 1), args: ['ADD', amount] })
  const remove = (page) => page.series.remove(idAt(page, 1))
  const approve = (page) => page.series.apply([{ method: 'APPROVE', args: ['2024-02-01', '2024-03-01'] }])
  test.each([
    ['two amendments of a step', amend(5), amend(6), /same step.*\n.*Ours amended.*\n.*Theirs amended/],
    ['an amendment of a removed step', remove, amend(6), /same step.*\n.*Ours removed step 1/],
    ['an edit of points whose step was removed', remove, (page) => page.add([1], 1), /same points/],
    ['an edit inside an approval', approve, (page) => page.add([40], 1), /same points, 10 Feb/],
  ])('stops at %s', async (_, ours, theirs, message) => {
    const base = await twoEdits()
    const versions = [await after(base, ours), await after(base, theirs)]
    const { text, conflicts } = merge(base, ...versions)
    expect(conflicts).toEqual([expect.stringMatching(message)])
    for (const [k, side] of ['ours', 'theirs'].entries())
      expect(diff(versions[k], keep(text, side))).toEqual([expect.stringMatching(/none added/)])
  })

  test('writes each field where the editor does, so that the next run adds only the checksum', async () => {
    const base = await twoEdits()
    const ours = await after(base, (page) => page.series.amend({ id: idAt(page, 1), args: ['ADD', 7] }))
    const theirs = await after(base, (page) =>
      page.series.amend({ id: idAt(page, 1), note: 'Why' }).then(() => page.add([9], 1)),
    )
    const { text } = merge(base, ours, theirs)
    expect((await after(text)).replace(/^ +"result".*\n/m, '')).toBe(text)
  })

  test('refuses scripts of two series, and takes two that were begun apart', async () => {
    const [ours, theirs] = [await twoEdits(), await after(undefined, (page) => page.add([5], 1))]
    expect(changed((await workOn(merge(undefined, ours, theirs).text)).record)).toEqual({
      1: 101,
      2: 202,
      5: 6,
    })
    expect(() => merge(undefined, ours, theirs.replace('"temp"', '"cond"'))).toThrow(/differ in the series/)
  })

  test('loses no edit: it gives both sides’ changes, or stops because they share a point', async () => {
    const base = await twoEdits()
    const points = fc.array(fc.uniqueArray(fc.integer({ min: 0, max: 25 }), { minLength: 1, maxLength: 3 }), {
      maxLength: 3,
    })
    const property = fc.asyncProperty(points, points, async (...sides) => {
      const expected = { 1: 101, 2: 202 }
      const texts = []
      for (const [k, edits] of sides.entries()) {
        for (const index of edits.flat()) expected[index] = (expected[index] ?? index) + 1000 ** (k + 1)
        texts.push(
          await after(base, (page) =>
            Promise.all(edits.map((indices) => page.add(indices, 1000 ** (k + 1)))),
          ),
        )
      }
      const { text, conflicts } = merge(base, ...texts)
      expect(conflicts.length > 0).toBe(sides[0].flat().some((index) => sides[1].flat().includes(index)))
      const record = daily()
      await applyScript(record, keep(text, 'both'))
      expect(changed(record)).toEqual(expected)
    })
    await fc.assert(property, { seed: 5, numRuns: 12 })
  })
})

const frozen = path.resolve(__dirname, '../engine/script/fixtures')
test.each(readdirSync(frozen, { recursive: true }).filter((name) => name.endsWith('.qc.json')))(
  'the frozen %s differs from itself in nothing, and merges with itself',
  (name) => {
    const text = readFileSync(path.join(frozen, name), 'utf8')
    const merged = merge(text, text, text)
    expect([merged.conflicts, diff(text, merged.text)]).toEqual([[], [expect.stringMatching(/none added/)]])
  },
)
