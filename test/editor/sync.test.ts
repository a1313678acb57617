import { describe, expect, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { CHUNK_POINTS } from '../../kernel/session/messages'
import { applyScript, ObservationRecord, serializeHistory } from '../../kernel/engine'
import { engineOf } from '../../kernel/engine/record'
import { bytesOf, methodsOf, MINUTE, recordOf, START, valuesOf } from '../engine/records'
import { Notebook, Page } from './notebook'
import { open } from './edited'

function longRecord(length, timeOf = (i) => START + i * MINUTE) {
  const datetimes = Float64Array.from({ length }, (_, i) => timeOf(i))
  return new ObservationRecord({ datetimes, dataValues: datetimes.map((_, i) => i % 97) }, { name: 'temp' })
}

/** Starts a cell that goes on until the returned function is called. */
async function keepBusy(notebook) {
  let finish
  const started = new Promise((resolve) => {
    const cell = notebook.run(() => new Promise((end) => resolve((finish = () => (end(), cell)))))
  })
  await started
  return finish
}

describe('loading', () => {
  test('every column and setting crosses, and the history is replayed', async () => {
    const record = recordOf([1, NaN, -1, 4], {
      minutes: [0, 0, 1.00001, 7],
      quality: [0, 3, 5, 0],
      qualifiers: [['ice'], null, ['e', 'ice'], null],
      noDataValue: NaN,
      timeZone: 'America/Denver',
      unit: '°C',
    })
    await record.select.above(3).delete()
    const { page } = await open(record)
    expect(bytesOf(page.record)).toBe(bytesOf(record))
    expect(page.record.qualifiersAt(2)).toEqual(['e', 'ice'])
    expect(page.record).toMatchObject({ noDataValue: NaN, timeZone: 'America/Denver', unit: '°C' })
    expect(page.status).toMatchObject({ loading: null, notices: [] })
  })

  test.each([[[]], [[7]], [[NaN, -9999]]])('the series %j loads', async (values) => {
    const { page } = await open(recordOf(values))
    expect(valuesOf(page.record)).toEqual(values)
  })

  test.each([
    ['regular', 8.1, (i) => START + (i + (i > 1000 ? 50 : 0)) * MINUTE],
    ['irregular', 16.1, (i) => START + i * MINUTE + ((i * i) % 7)],
  ])('%s times cross once, in bounded chunks, with progress', async (_, bytesPerPoint, timeOf) => {
    const record = longRecord(5.5 * CHUNK_POINTS, timeOf)
    const notebook = new Notebook()
    await notebook.run(() => edit(record))
    expect(notebook.comms[0].state.picture.line).toMatchObject({ count: record.dataX.length, highest: 96 })
    const page = new Page(notebook.comms[0])
    const progress = new Set()
    while (!page.record) {
      await page.sendToKernel()
      expect(page.inbox.length).toBeLessThanOrEqual(4)
      await page.readFromKernel(1)
      progress.add(page.status.loading)
    }
    expect(progress.size).toBe(7)
    expect(engineOf(page.record).series.checksum()).toBe(engineOf(record).series.checksum())
    expect(Math.max(...page.sizes.received)).toBeLessThan(3e6)
    expect(page.sizes.received.reduce((a, b) => a + b)).toBeLessThan(bytesPerPoint * record.dataX.length)
  })

  test('a chunk that is lost is fetched again, and one that is late is not', async () => {
    const notebook = new Notebook()
    await notebook.run(() => edit(longRecord(1.5 * CHUNK_POINTS)))
    const page = new Page(notebook.comms[0])
    await page.sendToKernel()
    page.replica.requestHistory()
    await page.sendToKernel()
    await page.readFromKernel()
    await page.sendToKernel()
    expect(page.inbox).toHaveLength(2)
    page.inbox.pop()
    for (let silence = 0; silence < 2; silence++) {
      expect(page.record).toBeUndefined()
      page.replica.requestHistory()
      await page.settle()
    }
    expect(page.status).toMatchObject({ loading: null, notices: [] })
  })

  test('a new page gets the history', async () => {
    const { notebook, page } = await open()
    await page.add([1], 10)
    await page.settle()
    const reloaded = await notebook.page()
    expect(valuesOf(reloaded.record)).toEqual([1, 12, 3, 4, 5])
    await reloaded.series.undo()
    await reloaded.settle()
    await page.settle()
    expect(valuesOf(page.record)).toEqual([1, 2, 3, 4, 5])
  })
})

describe('from the editor', () => {
  test('an edit reaches the record with its origin, author and note, before the next cell runs', async () => {
    const { notebook, record, page } = await open(undefined, { author: 'A. Tech' })
    await page.series.apply([{ method: 'ADD_POINTS', args: [[[START + 9 * MINUTE, 6]]] }], 'From the log')
    expect(page.status.unsaved).toBe(1)
    page.comm.receive(page.outbox.shift())
    expect(await notebook.run(() => valuesOf(record))).toEqual([1, 2, 3, 4, 5, 6])
    expect(record.history).toMatchObject([{ origin: 'editor', author: 'A. Tech', note: 'From the log' }])
    await page.settle()
    expect(page.status.unsaved).toBe(0)
  })

  test('an edit of 100,000 points in a row sends a few hundred bytes each way', async () => {
    const { page, record } = await open(longRecord(200_000))
    page.sizes = { sent: [], received: [] }
    await page.add(
      Array.from({ length: 100_000 }, (_, i) => i),
      1,
    )
    await page.settle()
    expect(record.dataY[0]).toBe(1)
    expect([...page.sizes.sent, ...page.sizes.received].reduce((a, b) => a + b)).toBeLessThan(2500)
  })

  test('a step of many megabytes goes in parts, with its text intact', async () => {
    const { page, record } = await open()
    const note = '💧'.repeat(200_000)
    await page.series.apply([{ method: 'ADD_POINTS', args: [[[START, 0]]] }], note)
    await page.settle()
    expect(record.history[0].note === note).toBe(true)
    expect(Math.max(...page.sizes.sent)).toBeLessThan(1e6)
  })

  test('a bad step is refused, and nothing is sent', async () => {
    const { page } = await open()
    await expect(page.assign([99], 0)).rejects.toThrow('out of range')
    await expect(page.series.apply([{ method: 'DELETE_POINTS', args: [] }])).rejects.toThrow('Select some')
    expect(page.outbox).toEqual([])
  })

  test('undo and redo take a filter and its edit together, and take back amend and remove', async () => {
    const { record, page } = await open()
    const { series } = page
    const agreed = async () => {
      await page.settle()
      expect(bytesOf(page.record)).toBe(bytesOf(record))
      return record.dataY[0]
    }
    await page.add([0], 10)
    await series.apply([
      { method: 'VALUE_THRESHOLD', args: [{ 'Greater than': 10 }] },
      { method: 'CHANGE_VALUES', args: ['MULT', 2] },
    ])
    const { id } = page.record.history[1]
    await series.undo()
    expect([await agreed(), record.history.length, page.status.canRedo]).toEqual([11, 2, true])
    await series.redo()
    expect(await agreed()).toBe(22)
    await series.amend({ id, args: ['ADD', 20] })
    expect(await agreed()).toBe(42)
    await expect(series.amend({ id, args: ['ADD', NaN] })).rejects.toThrow('value')
    // A filter and its edit are amended as one: together or not at all, and with one undo.
    const [filter, edit] = page.record.history.slice(2)
    const wider = { id: filter.id, args: [{ 'Greater than': 0 }] }
    await expect(series.amend(wider, { id: edit.id, args: ['MULT', NaN] })).rejects.toThrow('value')
    await series.amend(wider, { id: edit.id, args: ['MULT', 3] })
    expect(await agreed()).toBe(63)
    await series.undo()
    expect([await agreed(), record.history[2].args]).toEqual([42, filter.args])
    await series.remove(id)
    expect(await agreed()).toBe(1)
    await series.undo()
    expect(await agreed()).toBe(42)
    await series.undo()
    expect(await agreed()).toBe(22)
    await series.rollBack(null)
    expect([await agreed(), page.status.canUndo]).toEqual([1, true])
    await series.undo()
    expect(await agreed()).toBe(22)
    await series.redo()
    expect(await agreed()).toBe(1)
    await series.redo()
    await series.redo()
    expect(await agreed()).toBe(22)
  })

  test('undoing a cell’s step warns that the cell will make it again', async () => {
    const { notebook, record, page } = await open()
    await notebook.run(() => record.select.above(4).delete())
    await page.settle()
    await page.series.undo()
    await page.settle()
    expect(record.history).toEqual([])
    expect(page.notices).toContain('Change that cell too')
  })
})

describe('from a cell', () => {
  test('edits, undo, redo, reload, a script and a window all reach the editor', async () => {
    const { notebook, record, page } = await open()
    let script
    for (const code of [
      () => record.select.above(4).delete(),
      () => (script = serializeHistory(record)),
      () => record.undo(),
      () => record.redo(),
      () => record.reload(),
      () => applyScript(record, script),
      () => record.applyWindow(START + MINUTE, START + 3 * MINUTE),
    ]) {
      await notebook.run(code)
      await page.settle()
      expect(bytesOf(page.record)).toBe(bytesOf(record))
      expect(methodsOf(page.record)).toEqual(methodsOf(record))
    }
    expect(valuesOf(page.record)).toEqual([2, 3, 4])
  })

  test('thousands of edits in a loop are batched, and saved by the time the cell ends', async () => {
    const { notebook, record, page } = await open()
    await notebook.run(async () => {
      for (let k = 0; k < 3000; k++)
        await record.dispatch([
          ['SELECTION', [k % 5]],
          ['CHANGE_VALUES', 'ADD', 1],
        ])
    })
    expect(notebook.script().operations).toHaveLength(6000)
    expect(page.inbox.length).toBeLessThan(300)
    await page.settle()
    expect(valuesOf(page.record)).toEqual([601, 602, 603, 604, 605])
  })
})

describe('while the kernel is busy', () => {
  test('edits wait, then land on the same observations after what the cell did', async () => {
    const { notebook, record, page } = await open()
    const finish = await keepBusy(notebook)
    await record.dispatch('SELECTION', [0])
    await page.add([3], 10)
    await page.add([0], 10)
    await page.settle()
    await record.dispatch('DELETE_POINTS')
    await page.settle()
    expect([valuesOf(record), valuesOf(page.record), page.status.unsaved]).toEqual([
      [2, 3, 4, 5],
      [2, 3, 14, 5],
      2,
    ])
    await finish()
    await page.settle()
    expect([valuesOf(record), valuesOf(page.record), page.status.unsaved]).toEqual([
      [2, 3, 14, 5],
      [2, 3, 14, 5],
      0,
    ])
    expect(record.history.map(({ origin }) => origin[0]).join('')).toBe('cceeee')
    expect(page.notices).toContain('Step 3 (Change values) could not be replayed')
  })

  test('changes that never reach the kernel can be made by a later editor, once', async () => {
    const { notebook, page } = await open()
    await page.add([0], 10)
    await page.settle()
    await page.series.undo()
    await page.add([1], 10)
    const restarted = notebook.restart()
    const record = recordOf([1, 2, 3, 4, 5], { name: 'temp' })
    await restarted.run(() => edit(record))
    const next = await restarted.page()
    expect(next.replica.lacks(0, page.unsaved)).toBe(true)
    await next.replica.recover(0, page.unsaved)
    await next.replica.recover(0, page.unsaved)
    await next.settle()
    expect(valuesOf(record)).toEqual([1, 12, 3, 4, 5])
    expect([next.replica.lacks(0, page.unsaved), next.unsaved]).toEqual([false, null])
  })
})

describe('when the two disagree', () => {
  const corrupt = (record) => {
    const { series } = engineOf(record)
    series.apply({ kind: 'rewrite', runs: Uint32Array.of(4, 5), y: Float64Array.of(99) })
  }

  test('the worker reloads, and drops no step', async () => {
    const { record, page } = await open()
    corrupt(page.record)
    await page.add([0], 10)
    await page.add([1], 10)
    await page.settle()
    expect(valuesOf(record)).toEqual([11, 12, 3, 4, 5])
    expect(bytesOf(page.record)).toBe(bytesOf(record))
    expect(page.reloads).toBeGreaterThan(0)
    expect(page.notices).toBe('')
  })

  test('a difference that a reload does not mend is reported, and not reloaded for ever', async () => {
    const { record, page } = await open()
    corrupt(record)
    await page.add([0], 10)
    await page.settle()
    expect(page.notices).toContain('different result from the kernel')
  })
})

test('context series are edited and saved apart', async () => {
  const stage = recordOf([7, 8], { name: 'stage' })
  const { notebook, record, page } = await open(undefined, { context: [stage] })
  await page.assign([0], 0, page.seriesAt(1))
  await page.settle()
  expect([valuesOf(stage), record.history]).toEqual([[0, 8], []])
  expect(notebook.script('stage.qc.json').operations).toHaveLength(2)
})
