import { expect, test } from 'vitest'
import { engineOf, ObservationRecord } from '../../../kernel/engine/record'
import { fromAscending, toIndices } from '../../../kernel/engine/series/runs'
import { frame } from '../../../widget/worker/frame'
import { Workspace } from '../../../widget/worker/workspace'
import { randomEdit, randomFilter, randomFrom, randomSeries } from '../../engine/random-steps'

function comparedWithRaw({ columns: { x, y, source }, raw }) {
  const all = [...x.keys()]
  const changed = all.filter(
    (i) => source[i] >= 0 && !(x[i] === raw.x[source[i]] && Object.is(y[i], raw.y[source[i]])),
  )
  const present = new Set(source)
  const deleted = [...raw.x.keys()].filter((j) => !present.has(j))
  const replaced = [...deleted, ...changed.map((i) => source[i])].sort((a, b) => a - b)
  return { changed, added: all.filter((i) => source[i] < 0), deleted, replaced }
}

test('differences, the selection and remembered pixel columns follow any edits, undos, redos and removals', async () => {
  let differing = 0
  for (let seed = 1; seed <= 120; seed++) {
    const random = randomFrom(seed)
    const record = new ObservationRecord(randomSeries(random))
    const { series } = engineOf(record)
    const workspace = new Workspace([{ loaded: record, doubts: [] }], 0)
    workspace.catchUp()
    workspace.selection = { runs: fromAscending([...record.dataX.keys()].filter((i) => i % 7 < 3)) }
    for (let turn = 0; turn < 14; turn++) {
      const move = random.pick(['edit', 'edit', 'edit', 'restore', 'undo', 'redo', 'remove'])
      if (move === 'undo' || move === 'redo') await record[move]()
      else if (move === 'remove') {
        if (record.history.length) await record.removeHistoryItem(random.int(0, record.history.length - 1))
      } else {
        const { length } = await record.dispatch(...randomFilter(random, [...record.dataX]))
        const edit = move === 'restore' ? ['RESTORE_RAW'] : randomEdit(random, [...record.dataX], length)
        // Some random edits are refused, which changes nothing.
        await record.dispatch(...edit).catch(() => undefined)
      }
      if (random.next() < 0.3) continue
      workspace.catchUp()
      const expected = comparedWithRaw(series)
      const found = Object.entries(workspace.differences).map(([kind, runs]) => [kind, toIndices(runs)])
      expect(Object.fromEntries(found), `seed ${seed}, turn ${turn}`).toEqual(expected)
      expect(toIndices(workspace.selection.runs).filter((i) => !(series.columns.source[i] % 7 < 3))).toEqual(
        [],
      )
      const fresh = new Workspace([{ loaded: record, doubts: [] }], 0)
      fresh.catchUp()
      fresh.selection = workspace.selection
      const [drawn, afresh] = [workspace, fresh].map((one) => frame(one, { width: 9, hidden: [] }))
      expect(JSON.stringify(drawn), `seed ${seed}, turn ${turn}`).toBe(JSON.stringify(afresh))
      if (expected.replaced.length) differing++
    }
  }
  expect(differing).toBeGreaterThan(300)
})
