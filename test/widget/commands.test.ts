import { expect, test } from 'vitest'
import { COMMANDS } from '../../widget/controls/commands'

test('no two commands have the same key', () => {
  const keys = Object.values(COMMANDS).flatMap(({ keys = [] }) => keys)
  expect(keys.filter((key, k) => keys.indexOf(key) < k)).toEqual([])
})
