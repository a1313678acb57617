import { describe, expect, it } from 'vitest'
import { decodeQuality } from '../../kernel/quality'
import { MINUTE, recordOf, START, valuesOf } from '../engine/records'
import { workerOn } from '../widget/worker/ask'

const codesOf = (record) => [...record.quality]
const PROTECTED = 2 ** 31

describe('an edit keeps the code true', () => {
  it.each([
    ['interpolating', (points) => points.interpolate(), ['OKAY', 'AUTOMATIC', 'LIN_INTERP']],
    ['setting', (points) => points.set(4), ['OKAY', 'MANUAL', 'EXPLICIT']],
    ['blanking', (points) => points.set(-9999), ['MISSING', 'MANUAL', 'MISSING']],
    ['correcting', (points) => points.add(1), ['REJECTED', 'AUTOMATIC', 'EXPLICIT']],
  ])('by %s', async (_, edit, [validity, cause, method]) => {
    const record = recordOf([1, 50, 3], { quality: [0, 32785, 3] })
    await edit(record.select.at([1]))
    expect(decodeQuality(record.quality[1])).toMatchObject({
      validity,
      modified: true,
      cause,
      method,
      failedTests: ['ABSOLUTE_VALUE'],
    })
    expect([record.quality[0], record.quality[2]]).toEqual([0, 3])
  })

  it('with the cause INTERACTIVE in the editor, and RESTORED for a raw value put back', async () => {
    const record = recordOf([1, 50, 3])
    const ask = workerOn(record)
    await ask('selectRows', 1, 1, 'replace')
    await ask('applyEdit', { method: 'INTERPOLATE', args: [] })
    expect(record.quality[1]).toBe(2691)
    await record.select.all().restore()
    expect(decodeQuality(record.quality[1]).cause).toBe('RESTORED')
  })

  it('and repairs an invalid one that it touches', async () => {
    const record = recordOf([1, 2, 3], { quality: [2, 2097159, 131] })
    await record.select.at([0]).protect()
    await record.select.at([1]).mark('questionable')
    await record.flagQartod({ gross_range_test: { fail_span: [0, 9] } })
    expect(codesOf(record)).toEqual([PROTECTED + 1, 9, 3])
  })
})

it('marks each verdict, with a failed test if named, and leaves values alone', async () => {
  const record = recordOf([1, 2, 3, 4, 5, NaN])
  for (const [i, verdict] of ['okay', 'missing', 'questionable', 'rejected'].entries())
    await record.select.at([i]).mark(verdict)
  await record.select.at([4]).mark('rejected', { failedTest: 'ABSOLUTE_VALUE', note: 'Too high' })
  expect(await record.select.at([5]).mark('okay')).toBe(0)
  expect([codesOf(record), valuesOf(record)]).toEqual([
    [3, 5, 9, 17, 32785, 0],
    [1, 2, 3, 4, 5, NaN],
  ])
  expect(record.warnings.join()).toMatch('Skipped 1 point with no value')
  await record.select.at([3]).mark('unknown')
  expect(record.quality[3]).toBe(1)
  await expect(record.select.all().mark('bad')).rejects.toThrow('verdict must be one of "okay"')
})

it('skips protected points, with a count, until they are unprotected', async () => {
  const record = recordOf([1, 50, 60, 4])
  await record.select.at([1]).protect()
  expect(await record.select.above(10).delete()).toBe(1)
  expect(record.warnings.join()).toMatch('Skipped 1 protected point of the 2 points selected.')
  expect(await record.select.all().unprotect()).toBe(1)
  await record.select.above(10).delete()
  expect(valuesOf(record)).toEqual([1, 4])
})

it('keeps several qualifiers on a point, and moves them with it', async () => {
  const record = recordOf([1, 2, 3])
  const qualifiers = () => [0, 1, 2].map((i) => record.qualifiersAt(i).join())
  await record.select.at([0, 1]).addQualifiers(['Ice', ' Estimated '])
  await record.select.at([1, 2]).addQualifiers('Ice')
  await record.select.at([0]).shift(1, 'h')
  await record.select.at([0]).removeQualifiers('Ice')
  expect(qualifiers()).toEqual(['Estimated', 'Ice', 'Estimated,Ice'])
  expect(await record.select.qualified('Ice').indices()).toEqual([1, 2])
  await record.select.at([1]).removeQualifiers()
  expect(await record.select.qualified().indices()).toEqual([0, 2])
  await expect(record.select.all().addQualifiers('a\nb')).rejects.toThrow('one line of text')
})

describe('a filter selects', () => {
  it.each([
    ['okay', [2, 5, 6]],
    [
      ['questionable', 'rejected'],
      [3, 4],
    ],
    ['unknown', [0, 1]],
    ['unscreened', [0]],
    ['modified', [5]],
    ['protected', [6]],
    ['failed', [4]],
    ['ABSOLUTE_VALUE', [4]],
    ['CONSTANT_VALUE', []],
  ])('by the quality %s', async (flags, indices) => {
    const record = recordOf([1, 1, 1, 1, 1, 1, 1], { quality: [0, 1, 3, 9, 32785, 2435, -2147483645] })
    expect(await record.select.flagged(flags).indices()).toEqual(indices)
  })

  it('missing values of both kinds, within a range', async () => {
    const { select } = recordOf([NaN, 1, -9999, 2])
    expect(await select.missing().indices()).toEqual([0, 2])
    expect(await select.missing({ from: START + MINUTE }).indices()).toEqual([2])
  })

  it('repeated times', async () => {
    const { select } = recordOf([1, 2, 3, 4, 5], { minutes: [0, 1, 1, 1, 2] })
    const found = ['all', 'all but first', 'all but last'].map((which) =>
      select.repeatedTimes(which).indices(),
    )
    expect(await Promise.all(found)).toEqual([
      [1, 2, 3],
      [2, 3],
      [1, 2],
    ])
  })

  it('by change per time, which a gap slows, and a repeat or a missing value lacks', async () => {
    const { select } = recordOf([0, 3, 6, 3, 9, -9999, 0], { minutes: [0, 1, 61, 62, 62, 63, 64] })
    expect(await select.fasterThan(2, 'm').indices()).toEqual([1, 3])
    expect(await select.where('CHANGE_PER_TIME', 'Less than', -2, 'm').indices()).toEqual([3])
    expect(await select.where('CHANGE_PER_TIME', 'Equal', 3, 'h').indices()).toEqual([2])
  })
})

it.each([
  ['interpolated', (point) => point.interpolate(), { cause: 'AUTOMATIC', method: 'LIN_INTERP' }],
  ['typed', (point) => point.set(2), { cause: 'MANUAL', method: 'EXPLICIT' }],
])('a value that was %s still says so after a correction', async (_, estimate, origin) => {
  const record = recordOf([1, 99, 3])
  await estimate(record.select.at([1]))
  await record.select.all().add(1)
  expect([valuesOf(record), decodeQuality(record.quality[1])]).toMatchObject([[2, 3, 4], origin])
})

describe('restoring passes no reading that nobody passed', () => {
  const LIMITS = { gross_range_test: { fail_span: [0, 50] } }
  const STEPS = {
    reject: (point) => point.mark('rejected'),
    pass: (point) => point.mark('okay'),
    test: (_, record) => record.flagQartod(LIMITS),
    add: (point) => point.add(1),
    shift: (point) => point.shift(10, 's'),
    interpolate: (point) => point.interpolate(),
    type: (point) => point.set(2),
    blank: (point) => point.set(-9999),
    delete: (point) => point.delete(),
  }

  it.each([
    ['reject add', 'REJECTED'],
    ['reject shift', 'REJECTED'],
    ['reject interpolate', 'REJECTED'],
    ['reject blank', 'REJECTED'],
    ['test add', 'REJECTED'],
    ['test interpolate', 'QUESTIONABLE'],
    ['test pass add', 'OKAY'],
    ['reject type pass', 'UNKNOWN'],
    ['reject delete', 'UNKNOWN'],
    ['interpolate', 'UNKNOWN'],
  ])('after %s it is %s', async (steps, validity) => {
    const record = recordOf([1, 99, 3])
    for (const step of steps.split(' ')) await STEPS[step](record.select.at([1]), record)
    await record.select.all().restore()
    expect([record.dataY[1], decodeQuality(record.quality[1])]).toMatchObject([
      99,
      { validity, cause: 'RESTORED' },
    ])
  })

  it('and gives back the verdict and range that came with the data', async () => {
    const record = recordOf([1, 99, 3], { quality: [0, 35, 0] })
    await record.select.at([1]).set(2)
    await record.select.all().restore()
    expect(record.quality[1] & 0x7f).toBe(35)
  })
})

it('warns when interpolation draws on a rejected neighbour', async () => {
  const record = recordOf([1, 99, 98, 4])
  await record.select.at([1]).mark('rejected')
  await record.select.at([1, 2]).interpolate()
  expect([[...record.dataY], record.warnings]).toEqual([[1, 2, 3, 4], []])
  await record.select.at([1]).mark('rejected')
  await record.select.at([2]).interpolate()
  expect(record.warnings).toEqual([
    expect.stringMatching(/drawn from 1 rejected neighbour, first at .* 00:01/),
  ])
})

it('warns when a gap is filled from a rejected end', async () => {
  const record = recordOf([99, 4], { minutes: [0, 3] })
  await record.select.at([0]).mark('rejected')
  await record.fillGaps([1, 'm'])
  expect(record.warnings).toEqual([expect.stringMatching(/drawn from 1 rejected neighbour/)])
})
