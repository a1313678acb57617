import { describe, expect, test } from 'vitest'
import { checkArguments, EDITS, FILTERS } from '../../../kernel/engine/operations'
import { readPart, writePart } from '../../../widget/forms/form-part'
import { bytesOf, methodsOf, MINUTE, recordOf, START, valuesOf } from '../../engine/records'
import { workerOn } from './ask'

const at = (minute) => START + minute * MINUTE
const above = (limit) => ({ method: 'VALUE_THRESHOLD', args: [{ 'Greater than': limit }] })
const INTERPOLATE = { method: 'INTERPOLATE', args: [] }
const DELETE = { method: 'DELETE_POINTS', args: [] }
const WHOLE = { from: at(-1), to: at(100) }
const pointer = (minute, value) => ({
  time: at(minute),
  value,
  msPerPixel: 3000,
  valuePerPixel: 0.1,
  reach: 14,
  low: 0,
  high: 100,
  missingAt: -1,
})

function open(values, options) {
  const record = recordOf(values, options)
  const ask = workerOn(record)
  return { record, ask, count: async () => (await ask('outline')).selection.count }
}

describe('the selection', () => {
  test('enters the history only with an edit, as its filter', async () => {
    const { record, ask } = open([1, 50, 3, 60, 5])
    await ask('tryFilter', above(10), 'replace')
    expect(record.history).toEqual([])
    await ask('applyEdit', INTERPOLATE)
    expect(methodsOf(record)).toEqual(['VALUE_THRESHOLD', 'INTERPOLATE'])
    expect(valuesOf(record)).toEqual([1, 2, 3, 4, 5])
  })

  test('enters by its times once the hand has changed it', async () => {
    const { record, ask } = open([1, 50, 3, 60, 5])
    await ask('tryFilter', above(10), 'replace')
    await ask('selectRows', 3, 3, 'subtract')
    await ask('applyEdit', INTERPOLATE)
    expect(methodsOf(record)).toEqual(['SELECTION', 'INTERPOLATE'])
    expect(valuesOf(record)).toEqual([1, 2, 3, 60, 5])
  })

  test('stays on its points when a cell changes the record, even if its filter would now find others', async () => {
    const { record, ask } = open([1, 50, 3, 4])
    await ask('tryFilter', above(10), 'replace')
    await record.dispatch('ADD_POINTS', [[at(-5), 70]])
    await ask('applyEdit', DELETE)
    expect(valuesOf(record)).toEqual([70, 1, 3, 4])
  })

  test('stays on points that a cell moves, or that are filled in again by a replay', async () => {
    const { record, ask } = open([1, 2, 3, 4, 5, 6])
    await record.select.at([5]).add(1)
    await record.addPoints([[at(1.5), 9]])
    await ask('selectRows', 1, 3, 'replace')
    await record.removeHistoryItem(1)
    await ask('outline')
    await record.select.at([1]).shift(10, 'm')
    await ask('applyEdit', DELETE)
    expect(valuesOf(record)).toEqual([1, 4, 5, 6])
  })

  test('is found afresh for the next picture while its form is open', async () => {
    const { record, ask } = open([1, 50, 3, 4])
    await ask('tryFilter', above(10), 'replace')
    await record.select.at([1, 2]).multiply(-1)
    await record.select.at([0, 3]).add(20)
    expect((await ask('outline')).selection).toMatchObject({ count: 2, found: 2 })
    await ask('applyEdit', DELETE)
    expect(valuesOf(record)).toEqual([-50, -3])
  })

  test('enters by its times for typed values, which then fail rather than land on another reading', async () => {
    const { record, ask } = open([1, 50, 3, 4])
    await record.select.all().shift(1, 'm')
    await ask('tryFilter', { method: 'DATETIME_RANGE', args: [at(2), at(2)] }, 'replace')
    await ask('applyEdit', { method: 'ASSIGN_VALUES_BULK', args: [[2]] })
    await record.removeHistoryItem(1)
    expect([valuesOf(record), record.history.at(-1).error]).toEqual([[1, 50, 3, 4], expect.any(String)])
  })

  test('meets each retyping of a filter as it was before the first, and comes back on cancel', async () => {
    const { ask, count } = open([1, 50, 3, 60, 5])
    await ask('selectRows', 0, 0, 'replace')
    await ask('tryFilter', above(4), 'add')
    expect(await count()).toBe(4)
    await ask('tryFilter', above(55), 'add')
    expect((await ask('outline')).selection).toMatchObject({ count: 2, found: 1 })
    await ask('endFilter', 'cancel')
    expect(await count()).toBe(1)
  })

  test('is what an edit acts on even if the edit is asked for before it is made', async () => {
    const { record, ask } = open([1, 50, 3])
    await Promise.all([ask('tryFilter', above(10), 'replace'), ask('applyEdit', DELETE)])
    expect(valuesOf(record)).toEqual([1, 3])
    await expect(ask('applyEdit', DELETE)).rejects.toThrow('Select some points first.')
  })

  test('has groups that are visited in turn, both ways round', async () => {
    const { ask } = open([50, 1, 50, 50, 1, 50])
    await ask('tryFilter', above(10), 'replace')
    const visited = []
    for (const direction of [1, 1, 1, 1, -1, -1])
      visited.push((await ask('stepGroup', direction, WHOLE)).span.from)
    expect(visited).toEqual([0, 2, 5, 0, 5, 2].map(at))
  })
})

test('a preview changes nothing, and says why an edit cannot be made', async () => {
  const { record, ask } = open([1, 50, 3])
  const before = bytesOf(record)
  const preview = async (draft) => (await ask('frame', { width: 100, hidden: [], preview: draft })).preview
  await ask('selectRows', 1, 1, 'replace')
  expect((await preview(INTERPOLATE)).after).toEqual({ x: [at(1)], low: [2], high: [2] })
  expect((await preview(DELETE)).removed.low).toEqual([50])
  expect(await preview({ method: 'CHANGE_VALUES', args: ['DIV', 0] })).toMatchObject({
    failed: true,
    sentence: /divide by zero/,
  })
  expect([bytesOf(record), record.history]).toEqual([before, []])
})

test('a span in the hour that daylight saving repeats says which of the two it means', async () => {
  const { ask } = open([1], { timeZone: 'America/Denver' })
  const points = ['01:30-06:00', '01:15-07:00'].map((clock) => [Date.parse(`2024-11-03T${clock}`), 1])
  expect(await ask('applyEdit', { method: 'ADD_POINTS', args: [points] })).toContain(
    '01:30 -06:00 to 01:15 -07:00',
  )
})

test("a point's tooltip follows it through moves and deletions, and leaves out other points' steps", async () => {
  const { ask } = open([1, 2, 50, 4, 5], { unit: 'cm' })
  const edit = async (row, draft, note) => (
    await ask('selectRows', row, row, 'replace'),
    ask('applyEdit', draft, note)
  )
  await edit(2, INTERPOLATE, 'leaf')
  await edit(0, DELETE)
  await edit(1, { method: 'SHIFT_DATETIMES', args: [5, 'm'] })
  const told = async (minute, value) => {
    const { heading, lines } = await ask('tooltip', pointer(minute, value))
    return [heading, ...lines.map((line) => line.replace(/ · [^)]+/, ''))]
  }
  const steps = ['Interpolated 1 point (jo)', '“leaf”', 'Shifted 1 point 5 minutes later (jo)']
  expect(await told(7, 3)).toEqual([
    '3 cm',
    'Raw value 50 cm, at 2024-01-01 00:02',
    ...steps,
    'Okay; modified with a tool (interpolated). Code 2691',
  ])
  expect(await told(3, 4)).toEqual(['4 cm'])
  await edit(3, DELETE)
  expect(await told(2, 50)).toEqual(['Deleted', 'Raw value 50 cm', ...steps, 'Deleted 1 point (jo)'])
})

test('a cell is not written if its row has become another point', async () => {
  const { record, ask } = open([1, 2, 3])
  const { rows } = await ask('rows', 0, 3)
  await expect(ask('editCell', rows[1], 1, '2,5')).rejects.toThrow(
    'The value must be a finite number, not "2,5".',
  )
  await record.dispatch([['SELECTION', [0]], ['DELETE_POINTS']])
  await expect(ask('editCell', rows[1], 1, '9')).rejects.toThrow('The rows changed')
  expect(valuesOf(record)).toEqual([2, 3])
})

describe('forms', () => {
  test.each(Object.keys({ ...FILTERS, ...EDITS }).filter((method) => method !== 'SELECTION'))(
    '%s opens with arguments that it accepts, or with a field left empty for the user',
    async (method) => {
      const { ask } = open([1, 2, NaN, 4, 9, 3], { timeZone: 'America/Denver' })
      await ask('selectRows', 1, 3, 'replace')
      const part = writePart({ method, args: await ask('suggestArguments', method, WHOLE) }, 'America/Denver')
      const { draft, problems } = readPart(part, 'America/Denver')
      expect(problems.filter((problem) => problem && !problem.endsWith('fill this in.'))).toEqual([])
      if (draft) checkArguments(method, draft.args, 'America/Denver')
    },
  )

  test('take the cadence and the jump after the selection from the series', async () => {
    const { ask } = open([10, 11, 12.4, 10.1], { minutes: [0, 15, 30, 45] })
    await ask('selectRows', 0, 2, 'replace')
    expect((await ask('suggestArguments', 'FILL_GAPS', WHOLE)).slice(0, 4)).toEqual([
      [15, 'm'],
      [15, 'm'],
      true,
      -9999,
    ])
    expect(await ask('suggestArguments', 'DRIFT_CORRECTION', WHOLE)).toEqual([-2.3])
  })

  test('give back both readings of the hour that daylight saving repeats', () => {
    const args = [Date.parse('2023-11-05T07:30Z'), Date.parse('2023-11-05T08:30Z')]
    const part = writePart({ method: 'DATETIME_RANGE', args }, 'America/Denver')
    expect(part.fields).toEqual([['2023-11-05 01:30 -06:00'], ['2023-11-05 01:30 -07:00']])
    expect(readPart(part, 'America/Denver').draft.args).toEqual(args)
  })

  test.each(['1,5', '12 cm', '0x10', '1e999', '-'])('refuse %j as a number', (text) => {
    const { draft, problems } = readPart({ method: 'DRIFT_CORRECTION', fields: [[text]] }, 'UTC')
    expect([draft, problems[0]]).toEqual([
      undefined,
      expect.stringMatching(/^Correction at the end: must be a finite number/),
    ])
  })
})
