import { describe, expect, test } from 'vitest'
import { serializeHistory } from '../../kernel/engine'
import { recordOf, valuesOf } from '../engine/records'
import { open } from './edited'

describe('import', () => {
  test('adds what the history lacks as mouse edits, and one undo takes them out', async () => {
    const original = recordOf([1, 2, 3, 4, 5])
    await original.select.above(4).delete()
    await original.dispatch([
      ['SELECTION', [1]],
      ['CHANGE_VALUES', 'ADD', 10],
    ])
    const text = JSON.stringify(serializeHistory(original))
    const { notebook, record, page } = await open()
    await notebook.run(() => record.select.above(4).delete())
    await page.settle()
    expect(await page.series.importScript(text)).toEqual({ added: 1, present: 1, warnings: [] })
    expect(await page.series.importScript(text)).toMatchObject({ added: 0, present: 2 })
    await page.settle()
    expect(valuesOf(record)).toEqual([1, 12, 3, 4])
    expect(record.history.at(-1).origin).toBe('editor')
    await page.series.undo()
    expect(valuesOf(page.record)).toEqual([1, 2, 3, 4])
  })

  test('tells two equal steps apart, on a series with qualifiers', async () => {
    const { page } = await open(recordOf([1, 2], { qualifiers: [['ice'], null] }))
    await page.add([0], 10)
    await page.add([0], 10)
    const text = await page.replica.scriptText(0)
    await page.series.remove(page.record.history[0].id)
    expect(await page.series.importScript(text)).toEqual({ added: 1, present: 1, warnings: [] })
    expect(valuesOf(page.record)).toEqual([21, 2])
  })

  test('another tool’s indices count from the raw data', async () => {
    const { notebook, record, page } = await open()
    await notebook.run(() => record.select.below(2).delete())
    await page.settle()
    const { version, createdAt, window } = serializeHistory(record)
    const operations = [
      { method: 'SELECTION', args: [[2]] },
      { method: 'DELETE_POINTS', args: [] },
    ]
    await page.series.importScript(JSON.stringify({ version, createdAt, window, operations }))
    expect(valuesOf(page.record)).toEqual([2, 4, 5])
    await expect(page.series.importScript('{"version": "1"')).rejects.toThrow('not valid JSON')
  })
})
