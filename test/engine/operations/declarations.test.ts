import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { checkArguments, METHODS, operationOf } from '../../../kernel/engine/operations'
import { FLUENT_METHODS, fluentCallOf } from '../../../kernel/engine/operations/methods'
import { FROZEN } from '../script/frozen'
import { recordOf, START } from '../records'
import { generate, GENERATED, ROOT } from './generate'

it.each(GENERATED)('%s follows the declarations: run `npm run generate` if not', async (name) => {
  await expect(await generate(name)).toMatchFileSnapshot(path.join(ROOT, name))
})

it.each(METHODS)('%s has a doc line, a place in a menu or none, and a documented method', (name) => {
  const { doc, menu, methods } = operationOf(name)
  expect(doc).toMatch(/^\S.{8,}$/)
  expect(menu === null || menu.length > 0).toBe(true)
  expect(methods.length).toBeGreaterThan(0)
  for (const method of FLUENT_METHODS.filter(({ method }) => method === name)) {
    expect(method.doc).toMatch(/^[A-Z].*\.$/)
    for (const option of method.options) expect(option.doc, option.name).toMatch(/\.$/)
  }
})

it('gives no two methods of one receiver the same name', () => {
  const names = FLUENT_METHODS.map(({ receiver, name }) => `${receiver}.${name}`)
  expect(names).toEqual([...new Set(names)])
})

describe('a step as the call of a method', () => {
  const settings = { timeZone: 'UTC', noDataValue: -9999, dialect: 'default' }
  const called = (method, ...args) => {
    const call = fluentCallOf(method, checkArguments(method, args, 'UTC'), settings)
    return call && [call.name, call.parameters, call.options]
  }

  it('uses the method that says exactly the same, or none', () => {
    expect(called('VALUE_THRESHOLD', { 'Greater than': 3 }, [START, null])).toEqual([
      'above',
      [3],
      { from: START },
    ])
    expect(called('VALUE_THRESHOLD', { 'Greater than': 3, 'Less than': 1 })).toEqual(['outside', [1, 3], {}])
    expect(called('VALUE_THRESHOLD', { 'Greater than or equal to': 3 })).toBeUndefined()
    expect(called('DATETIME_RANGE')).toEqual(['all', [], {}])
    expect(called('DATETIME_RANGE', START)).toEqual(['during', [START, null], {}])
    expect(called('CHANGE_VALUES', 'SUB', 80)).toEqual(['subtract', [80], {}])
    expect(called('CHANGE_PER_TIME', 'Greater than', 2, 'h', false)).toBeUndefined()
    expect(called('FILL_GAPS', [1, 'h'], [1, 'h'], false, 0)).toEqual(['fillGaps', [[1, 'h']], { value: 0 }])
  })

  it('makes that step again', async () => {
    const steps = FROZEN.flatMap(({ text }) => JSON.parse(text).operations).filter(({ error }) => !error)
    let made = 0
    for (const { method, args } of steps) {
      const call = fluentCallOf(method, args, settings)
      if (!call || /SELECTION|BULK|UNAPPROVE/.test(method)) continue
      const record = recordOf([1, 2, 3], { minutes: [0, 60, 120] })
      const target = { select: record.select, selection: record.select.at([1, 2]), record }[call.receiver]
      const result = await target[call.name](
        ...call.parameters,
        ...(Object.keys(call.options).length > 0 ? [call.options] : []),
      )
      if (call.receiver === 'select') await result.protect()
      expect(record.history.findLast((item) => item.method === method).args).toEqual(
        method === 'REPEATED_TIMES' && args.length === 0 ? ['all'] : args,
      )
      made++
    }
    expect(made).toBeGreaterThan(steps.length / 2)
  })
})
