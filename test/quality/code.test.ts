import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  decodeQuality,
  describeQuality,
  encodeQuality,
  QualityStringRenderer,
  repairQuality,
  validateQuality,
} from '../../kernel/quality'
import { describeShared, sharedPath } from '../shared-data'

const HEADER =
  'UNSIGNED_QUALITY_CODE,SIGNED_QUALITY_CODE,SCREENED_ID,VALIDITY_ID,RANGE_ID,CHANGED_ID,REPL_CAUSE_ID,REPL_METHOD_ID,TEST_FAILED_ID,PROTECTION_ID'

const rowOf = (code, spelling = code) =>
  [code, code | 0, ...Object.values(QualityStringRenderer.getJSON(spelling)).slice(1)].join()

describe('the valid codes', () => {
  // No rule ties the low 15 bits to the high 17, but for code 0. So the validator itself can list them all.
  const valid = (codes) => codes.filter((code) => validateQuality(code).length === 0)
  const lows = valid(Array.from({ length: 2 ** 15 - 1 }, (_, k) => k + 1))
  const highs = valid(Array.from({ length: 2 ** 17 }, (_, k) => k * 2 ** 15 + 1))
  const codes = [0, ...highs.flatMap((high) => lows.map((low) => high - 1 + low))]

  it('are the 348,161 of the database’s table, by its hash, in both spellings', { timeout: 120_000 }, () => {
    const hash = createHash('sha256').update(`${HEADER}\n`)
    const strays = codes.filter((code) => {
      const row = rowOf(code)
      hash.update(`${row}\n`)
      return code >= 2 ** 31 && rowOf(code, code | 0) !== row
    })
    expect([codes.length, codes.at(-1), codes.reduce((a, b) => a + b)]).toEqual([
      348_161, 2204083441, 383687147663360,
    ])
    expect(hash.digest('hex')).toBe('047e06c855a28282fceb1c5ce268b9790a73858109a02cb3d9a62c4b818ccb58')
    expect(strays).toEqual([])
  })

  it('decode and encode to themselves, and need no repair', { timeout: 120_000 }, () => {
    const changed = (code) =>
      encodeQuality(decodeQuality(code | 0)) !== code || repairQuality(code | 0) !== code
    expect(codes.filter(changed)).toEqual([])
  })
})

describeShared('the sample of the database’s table', () => {
  it('is reproduced row by row', () => {
    const [header, ...rows] = readFileSync(sharedPath('cases', 'cwms-quality.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
    expect([header, rows.length]).toEqual([HEADER, 2390])
    expect(rows.map((row) => rowOf(parseInt(row)))).toEqual(rows)
  })
})

describe('an invalid code', () => {
  it.each([
    [2, 0, /screened bit is clear/],
    [7, 5, /one validity .* OKAY and MISSING/],
    [11, 9, /one validity/],
    [27, 17, /OKAY and QUESTIONABLE and REJECTED/],
    [131, 3, /all set or all clear/],
    [259, 3, /all set or all clear/],
    [387, 4483, /all set or all clear/],
    [2179, 2947, /all set or all clear/],
    [2307, 2435, /all set or all clear/],
    [3457, 3201, /cause must be at most 4, not 5/],
    [18817, 8577, /method must be at most 4, not 9/],
    [2097155, 3, /Unused bits must be clear: 21,/],
    [2147483648, 0, /screened bit is clear/],
    [4294967295, 2204083429, /21, 23, 26, 27, 28, 29, 30/],
  ])('%i is repaired to %i, and its rule is named', (code, repaired, rule) => {
    expect([repairQuality(code), repairQuality(code | 0)]).toEqual([repaired, repaired])
    expect(validateQuality(code).join(' ')).toMatch(rule)
    expect(() => decodeQuality(code)).toThrow(rule)
  })

  it('is exactly one that repair changes, and repair makes it valid', () => {
    const anyCode = fc
      .tuple(fc.integer(), fc.constantFrom(~0, 0x835fffff, 0x835f9b73))
      .map(([bits, mask]) => (bits & mask) >>> 0)
    fc.assert(
      fc.property(anyCode, (code) => {
        const repaired = repairQuality(code)
        return (
          validateQuality(repaired).length === 0 &&
          (validateQuality(code).length === 0) === (repaired === code)
        )
      }),
      { seed: 1, numRuns: 5000 },
    )
  })
})

it('encodes from the fields that matter, signed on request', () => {
  expect(encodeQuality({})).toBe(0)
  expect(encodeQuality({ validity: 'REJECTED', failedTests: ['ABSOLUTE_VALUE'] })).toBe(32785)
  expect(encodeQuality({ validity: 'MISSING', cause: 'MANUAL', method: 'MISSING' })).toBe(7045)
  expect(encodeQuality({ validity: 'OKAY', protected: true })).toBe(2147483651)
  expect(encodeQuality({ validity: 'OKAY', protected: true }, { signed: true })).toBe(-2147483645)
})

it('refuses fields and numbers that make no code', () => {
  expect(() => encodeQuality({ cause: 'MANUAL' })).toThrow('all set or all clear')
  expect(() => encodeQuality({ validity: 'okay' })).toThrow('validity must be one of UNKNOWN, OKAY')
  expect(() => encodeQuality({ valid: 'OKAY' })).toThrow('"valid" is not a field')
  expect(() => encodeQuality({ protected: 'no' })).toThrow('true or false')
  for (const code of [1.5, NaN, 2 ** 32, -(2 ** 31) - 1, '3'])
    expect(() => validateQuality(code)).toThrow('32-bit whole number')
  expect(repairQuality(null)).toBe(0)
})

it('describes a code in words', () => {
  expect([0, 1, 2691, 32785 + 2 ** 31, 7].map(describeQuality)).toEqual([
    'Unscreened',
    'Screened, no verdict',
    'Okay; modified with a tool (interpolated)',
    'Rejected; failed test: fixed limits; protected',
    'Okay; not a valid code',
  ])
})
