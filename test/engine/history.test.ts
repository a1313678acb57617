import { afterEach, describe, expect, it } from 'vitest'
import { Queue, settled } from '../../kernel/engine/history/queue'
import { engineOf } from '../../kernel/engine/record'
import { bytesOf, methodsOf, MINUTE, recordOf, START, valuesOf } from './records'

const ABOVE_TWO = ['VALUE_THRESHOLD', { 'Greater than': 2 }]

describe('the history keeps what matters', () => {
  it.each([
    ['a filter replaces a filter', [ABOVE_TWO, ['PERSISTENCE', 2]], ['PERSISTENCE']],
    ['an equal selection leaves the filter', [ABOVE_TWO, ['SELECTION', [2, 3]]], ['VALUE_THRESHOLD']],
    ['the same points in another order do not', [ABOVE_TWO, ['SELECTION', [3, 2]]], ['SELECTION']],
    [
      'an empty selection clears',
      [
        ['SELECTION', [1]],
        ['SELECTION', []],
      ],
      [],
    ],
    [
      'an edit may follow an empty selection',
      [['SELECTION', []], ['DELETE_POINTS']],
      ['SELECTION', 'DELETE_POINTS'],
    ],
    [
      'adding drops a selection',
      [
        ['SELECTION', [1]],
        ['ADD_POINTS', []],
      ],
      ['ADD_POINTS'],
    ],
    ['but not a filter', [ABOVE_TWO, ['ADD_POINTS', []]], ['VALUE_THRESHOLD', 'ADD_POINTS']],
    ['an edit of nothing succeeds', [['PERSISTENCE', 9], ['INTERPOLATE']], ['PERSISTENCE', 'INTERPOLATE']],
  ])('%s', async (_, steps, methods) => {
    const record = recordOf([1, 2, 3, 4])
    for (const step of steps) await record.dispatch(...step)
    expect(methodsOf(record)).toEqual(methods)
    expect(valuesOf(record)).toEqual([1, 2, 3, 4])
  })

  it('refuses an edit that does not directly follow a filter', async () => {
    const record = recordOf([1, 2, 3, 4])
    await expect(record.dispatch('DELETE_POINTS')).rejects.toThrow(/DELETE_POINTS: It needs a selection/)
    await record.dispatch([ABOVE_TWO, ['DELETE_POINTS']])
    await expect(record.dispatch('DELETE_POINTS')).rejects.toThrow(/needs a selection/)
  })

  it('describes each item', async () => {
    const record = recordOf([1, 9, 9, 1], { author: 'tech' })
    await record.select.above(2).interpolate({ note: 'Wiper' })
    expect(record.history).toMatchObject([
      {
        method: 'VALUE_THRESHOLD',
        args: [{ 'Greater than': 2 }],
        selected: [1, 2],
        origin: 'code',
        author: 'tech',
      },
      {
        description: 'Interpolated 2 points, 1 Jan 2024 00:01 to 00:02',
        note: 'Wiper',
        execution: { status: 'success', mode: 'inline', datasetSize: 4, selectionSize: 2 },
      },
    ])
  })
})

describe('moving through the history', () => {
  async function twoEdits() {
    const record = recordOf([1, 2, 3, 4])
    await record.select.at([0]).delete()
    await record.select.at([1]).set(30)
    return record
  }

  it('undoes one item at a time, and a new step empties the redo stack', async () => {
    const record = await twoEdits()
    await record.undo()
    expect([valuesOf(record), record.redoStack.map(({ method }) => method)]).toEqual([
      [2, 3, 4],
      ['CHANGE_VALUES'],
    ])
    await record.dispatch('DELETE_POINTS')
    await record.redo()
    expect([valuesOf(record), record.redoStack]).toEqual([[2, 4], []])
  })

  it('keeps items up to an index', async () => {
    const record = await twoEdits()
    await record.reloadHistory(1)
    expect([valuesOf(record), methodsOf(record)]).toEqual([
      [2, 3, 4],
      ['SELECTION', 'DELETE_POINTS'],
    ])
    await expect(record.reloadHistory(2)).rejects.toThrow('Index 2 is out of range: the history has 2 items')
  })

  it('replays later selections on the same observations when an item is removed', async () => {
    const record = await twoEdits()
    await record.removeHistoryItem(1)
    expect(valuesOf(record)).toEqual([1, 2, 30, 4])
    expect(record.history[0].args).toEqual([[2]])
  })

  it('keeps a step that then fails, and says why', async () => {
    const record = await twoEdits()
    const { failed } = await record.removeHistoryItem(2)
    expect(failed).toMatchObject([
      { method: 'CHANGE_VALUES', error: expect.stringMatching(/needs a selection/) },
    ])
    expect([valuesOf(record), record.history[2].execution.status]).toEqual([[2, 3, 4], 'failed'])
    expect(record.warnings[0]).toMatch(/^Step 2 \(CHANGE_VALUES\): Failed/)
  })

  it('reloads, within a window once there is one', async () => {
    const record = await twoEdits()
    await record.reload()
    expect([valuesOf(record), record.history]).toEqual([[1, 2, 3, 4], []])
    await record.applyWindow(START + MINUTE, '2024-01-01 00:02')
    await record.select.all().delete()
    await record.reload()
    expect(valuesOf(record)).toEqual([2, 3])
    await record.applyWindow(-Infinity, Infinity)
    expect(valuesOf(record)).toEqual([1, 2, 3, 4])
  })
})

describe('calls that overlap', () => {
  it('run in order, even past one that fails', async () => {
    const record = recordOf([1, 2, 3])
    const results = await Promise.allSettled([
      record.select.all().add(1),
      record.dispatch('DELETE_POINTS'),
      record.select.all().multiply(10),
      record.undo(),
      record.redo(),
    ])
    expect(results.filter(({ status }) => status === 'rejected')).toHaveLength(1)
    expect(valuesOf(record)).toEqual([20, 30, 40])
  })

  it('wait for a task that is waiting', async () => {
    const queue = new Queue()
    const order = []
    const task = function* (value) {
      order.push(yield* settled(value))
    }
    await Promise.allSettled(
      [Promise.resolve(1), 2, Promise.reject(new Error()), 3].map((v) => queue.run(task(v))),
    )
    expect(order).toEqual([1, 2, 3])
  })

  it('take their arguments as they were at the call', async () => {
    const record = recordOf([1, 2, 3])
    void engineOf(record).history.read(() => Promise.resolve())
    const indices = [0]
    const done = record.select.at(indices).delete()
    indices[0] = 2
    await done
    expect(valuesOf(record)).toEqual([2, 3])
  })
})

describe('an interrupt', () => {
  const key = Symbol.for('gaugebook.interrupt')
  afterEach(() => delete globalThis[key])

  it('takes back the steps of a chain that had run', async () => {
    const record = recordOf([1, 2, 3])
    const before = bytesOf(record)
    const flags = (globalThis[key] = new Int32Array(new SharedArrayBuffer(8)))
    const { series } = engineOf(record)
    const apply = series.apply.bind(series)
    series.apply = (patch) => {
      expect(flags[1]).toBe(1)
      flags[0] = 1
      return apply(patch)
    }
    await expect(record.dispatch([ABOVE_TWO, ['DELETE_POINTS'], ABOVE_TWO])).rejects.toThrow('Interrupted')
    expect([bytesOf(record), record.history, flags[1]]).toEqual([before, [], 0])
  })
})
