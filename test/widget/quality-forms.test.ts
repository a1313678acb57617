import { expect, it } from 'vitest'
import { checkArguments } from '../../kernel/engine/operations'
import { pasteCells } from '../../widget/forms/cell-rows'
import { readPart, writePart } from '../../widget/forms/form-part'
import { randomFrom } from '../engine/random-steps'
import { MINUTE, recordOf, START } from '../engine/records'
import { randomTests } from '../quality/random-flag-steps'
import { workerOn } from './worker/ask'

const ZONE = 'America/Denver'
const throughForm = (method, args) => readPart(writePart({ method, args }, ZONE), ZONE)

it('a QARTOD configuration comes out of its form exactly as it went in', () => {
  for (let seed = 0; seed < 50; seed++) {
    const tests = randomTests(randomFrom(seed))
    tests.gross_range_test.fail_span.reverse()
    const args = checkArguments('FLAG_QARTOD', [tests], ZONE)
    expect(throughForm('FLAG_QARTOD', args).args[0]).toEqual(args[0])
  }
})

it('so do visits and limits, in the hour that the clocks repeat too', () => {
  const visits = [
    {
      time: '2024-11-03 01:30 -06:00',
      start: '2024-10-01',
      drift: [
        [0, 0],
        [400, -1.5],
      ],
      cleaned: false,
      note: '10:30, windy',
    },
    { time: '2024-11-03 01:30 -07:00', before: 1 / 3, after: 2 },
  ]
  const args = checkArguments(
    'CORRECT_FROM_VISITS',
    [visits, { absolute: [1, 2, 3, 4], percent: [5, 6, 7, 8], above: 0 }],
    ZONE,
  )
  expect(throughForm('CORRECT_FROM_VISITS', args).args).toEqual(args)
})

it.each(['QARTOD', 'FLAG_QARTOD', 'CORRECT_FROM_VISITS'])(
  'the form of %s starts ready to apply',
  async (method) => {
    const ask = workerOn(recordOf([1, 2, 4, 3, NaN, 2], { unit: '°C' }))
    const args = await ask('suggestArguments', method, { from: START, to: START + 5 * MINUTE })
    expect(throughForm(method, args).problems.filter(Boolean)).toEqual([])
  },
)

it('pasted cells go from the cursor, or to the columns that their headings name', () => {
  const keyOf = (heading) => (['a', 'b'].includes(heading) ? heading : undefined)
  const paste = (text) => pasteCells(text, [{ a: '0' }], 0, ['b', 'c'], keyOf)
  expect(paste('1,5')).toBeUndefined()
  expect(paste('1\t2\r\n3\t4\r\n')).toEqual([
    { a: '0', b: '1', c: '2' },
    { b: '3', c: '4' },
  ])
  expect(paste('b,a\n1,2')).toEqual([{ a: '2', b: '1' }])
  expect(() => paste('a,z\n1,2')).toThrow('The column "z" is unknown')
  expect(() => paste('1\t2\t3')).toThrow('3 cells, with room for 2')
})
