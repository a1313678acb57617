import { describe, expect, it } from 'vitest'
import { scoreOf, tally } from './score'
import { trial } from './trial'

it('finds an event from one row away, and calls a suggestion near none false', () => {
  //                             0  1  2  3  4  5  6   7  8  9 10 11 12 13
  const labels = Int8Array.from([0, 0, 1, 1, 0, 0, 1, -1, 1, 0, 0, 0, 0, 1])
  const counts = tally(labels, [
    [1, 1],
    [3, 3],
    [7, 7],
    [10, 11],
  ])
  expect(counts).toEqual({ found: 3, missed: 1, false: 1, unqualified: 8, covered: 3 })
  expect(scoreOf([counts])).toMatchObject({ f2: 15 / 20, coverage: 3 / 8 })
})

describe('on simulated rivers with storms', () => {
  it.each([
    ['every 15 minutes', 0.9, 2],
    ['every minute', 0.9, 2],
    ['every 5 minutes', 0.9, 2],
    ['hourly', 0.85, 3],
    ['10 times as coarse', 0.85, 2],
    ['not rounded', 0.9, 2],
    ['5 times as noisy', 0.9, 2],
    ['storms that peak in half an hour', 0.9, 20],
  ])('%s: finds %d of the faults, with at most %d false alarms a year', (situation, share, alarmsAYear) => {
    const { years, alarms, faults, found } = trial(situation, [11, 12])
    expect(found / faults).toBeGreaterThanOrEqual(share)
    expect(alarms / years).toBeLessThanOrEqual(alarmsAYear)
  })
})
