import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { applyScript, exportForHydroServer, serializeHistory } from '../../../kernel/engine'
import { MINUTE, minutesOf, recordOf, START, valuesOf } from '../records'

const at = (minute) => START + minute * MINUTE
const spansOf = ({ approvals }) =>
  approvals.map(({ from, to }) => [from, to].map((t) => (t - START) / MINUTE))
const tens = (options) => recordOf(Array(10).fill(10), options)

describe('approve', () => {
  it('makes later edits skip the span, and says who approved it and why', async () => {
    const record = tens({ author: 'technician' })
    expect(record.approvedUntil).toBeNull()
    expect(await record.approve(at(2), at(4), { note: 'June' })).toBe(3)
    expect(record.approvedUntil).toEqual(new Date(at(4)))
    expect(record.approvals).toMatchObject([
      { author: 'technician', note: 'June', stepId: record.history[0].id },
    ])
    expect(record.history[0].description).toBe('Approved 3 points, 1 Jan 2024 00:02 to 00:04')
    expect(await record.select.all().add(1)).toBe(7)
    expect(valuesOf(record)).toEqual([11, 11, 10, 10, 10, 11, 11, 11, 11, 11])
    expect(record.warnings.join()).toContain('Skipped 3 approved points of the 10 points selected.')
  })

  it('is undone, redone, replayed and reloaded like any step', async () => {
    const record = tens()
    await record.approve(null, at(4))
    await record.undo()
    expect(record.approvals).toEqual([])
    await record.redo()
    await record.select.all().delete()
    const again = tens()
    await applyScript(again, JSON.stringify(serializeHistory(record)))
    expect([again.approvals, minutesOf(again)]).toEqual([record.approvals, [0, 1, 2, 3, 4]])
    const theirs = tens({ dialect: 'qc-utils' })
    await applyScript(theirs, (await exportForHydroServer(record)).script)
    expect(minutesOf(theirs)).toEqual([0, 1, 2, 3, 4])
    await record.reload()
    expect(record.approvedUntil).toBeNull()
  })

  it('adds no point to the span, and moves none into it', async () => {
    const record = recordOf([1, 2, 3, 4], { minutes: [0, 3, 6, 9] })
    await record.approve(at(0), at(4))
    await expect(record.select.at([2, 3]).shift(-2, 'm')).rejects.toThrow('1 point into the approved span')
    expect(await record.fillGaps([1, 'm'])).toBe(3)
    expect(minutesOf(record)).toEqual([0, 3, 5, 6, 7, 8, 9])
    expect(record.warnings.join()).toContain('Left out 3 points in approved time.')
  })

  it('takes the place of an older approval where they overlap', async () => {
    const record = tens()
    for (const [from, to] of [
      [0, 4],
      [4, 9],
      [4, 9],
      [1, 2],
    ])
      await record.approve(at(from), at(to))
    expect(spansOf(record)).toEqual([
      [0, 1],
      [1, 2],
      [2, 4],
      [4, 9],
    ])
  })

  it('warns if it reaches beyond the data, and refuses a backward span', async () => {
    const record = tens()
    await record.approve(at(0), at(10))
    expect(record.warnings).toEqual([])
    await record.approve(at(0), at(60))
    expect(record.warnings.join()).toContain('The record ends on 1 Jan 2024 00:09, before the approval does.')
    await expect(record.approve(at(5), at(1))).rejects.toThrow('to is before from')
  })

  it('keeps every point of the span as it is, whatever edits follow', async () => {
    const edits = [
      ['CHANGE_VALUES', 'ADD', 1],
      ['INTERPOLATE'],
      ['DRIFT_CORRECTION', 3],
      ['DELETE_POINTS'],
      ['RESTORE_RAW'],
      ['SHIFT_DATETIMES', 2, 'm'],
      ['SHIFT_DATETIMES', -3, 'm'],
      ['MARK_QUALITY', 'rejected'],
      ['PROTECT'],
      ['UNPROTECT'],
      ['ADD_QUALIFIERS', 'Ice'],
      ['REMOVE_QUALIFIERS'],
      [
        'ADD_POINTS',
        [
          [at(4.5), 1],
          [at(20), 1],
        ],
      ],
      ['FILL_GAPS', [30, 's'], [30, 's'], true, 0],
      ['FLAG_QARTOD', { gross_range_test: { fail_span: [0, 4] } }],
    ]
    const steps = fc.array(fc.tuple(fc.nat(11), fc.nat(11), fc.constantFrom(...edits)), { maxLength: 6 })
    const run = async (record, list) => {
      for (const [from, length, edit] of list)
        await record.dispatch([['DATETIME_RANGE', at(from), at(from + length)], edit]).catch((error) => {
          expect(error.message).toMatch(/approved span|no neighbour/)
        })
    }
    const approved = (record) =>
      minutesOf(record).flatMap((minute, i) =>
        minute >= 3 && minute <= 7
          ? [[minute, record.dataY[i], record.quality[i], record.qualifiersAt(i)]]
          : [],
      )
    await fc.assert(
      fc.asyncProperty(steps, steps, async (before, after) => {
        const record = recordOf([1, 5, 2, 8, 3, 9, 4, 7, 6, 0, 2, 5])
        await run(record, before)
        await record.approve(at(3), at(7))
        const seen = approved(record)
        await run(record, after)
        expect(approved(record)).toEqual(seen)
      }),
      { seed: 1, numRuns: 150 },
    )
  })
})

it('unapprove opens only the span given', async () => {
  const record = tens()
  await record.approve(null, null)
  expect(await record.unapprove(at(3), at(5), { note: 'Dry' })).toBe(3)
  expect(spansOf(record)).toEqual([
    [0, 2],
    [6, 9],
  ])
  expect(await record.select.all().set(0)).toBe(3)
  await record.unapprove(at(4), null)
  expect(record.approvedUntil).toEqual(new Date(at(2)))
})

it('warns of an approval in code with no end, which would sign off next month unseen', async () => {
  const [open, closed] = [tens(), tens()]
  await open.approve(at(3), null)
  await closed.approve(null, at(9))
  expect(open.warnings).toEqual([expect.stringMatching(/has no end.* end it at '2024-01-01 00:09'/)])
  expect(closed.warnings).toEqual([])
})
