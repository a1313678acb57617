import { expect, it } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { ObservationRecord } from '../../kernel/engine/record'
import { applyEdit, select, stepHistory } from '../../widget/client/actions'
import { closeForm, openForm, updateForm } from '../../widget/client/open-form'
import { ViewState } from '../../widget/client/view-state'
import { endAtJump } from '../../widget/forms/drift-help'
import { Notebook } from '../editor/notebook'
import { openView, settled, until } from './page'
import { hour, simulatedSite } from './site'

const DELETE = { method: 'DELETE_POINTS', args: [] }

async function open() {
  const [notebook, temp] = [new Notebook(), simulatedSite().get('temp')]
  await notebook.run(() => edit(temp))
  return { temp, view: await openView(notebook) }
}

it('an edit asked for right after a selection acts on it, is drawn, and reaches the kernel', async () => {
  const { temp, view } = await open()
  expect(view.state.frame.line.highest).toBe(7999)
  void select(view, 'selectRows', 100, 111, 'replace')
  await applyEdit(view, DELETE)
  await settled(view)
  expect(view.state.frame.line.highest).toBeLessThan(13)
  expect(view.state.message.text).toMatch(/^Deleted 12 points/)
  expect(temp.dataX).toHaveLength(708)
  await stepHistory(view, 'undo')
  await settled(view)
  expect([temp.dataX.length, view.state.outline.selection.count]).toEqual([720, 12])
})

it('an edit that fails says why, and leaves its form open', async () => {
  const { temp, view } = await open()
  await openForm(view, 'CHANGE_VALUES')
  await applyEdit(view, { method: 'CHANGE_VALUES', args: ['ADD', 1] })
  expect(view.state.message).toEqual({ text: 'Select some points first.', failed: true })
  expect([view.state.form.title, temp.history]).toEqual(['Change values', []])
})

it('a filter selects as it is typed, and cancelling brings back the selection', async () => {
  const { view } = await open()
  await select(view, 'selectRows', 0, 2, 'replace')
  await openForm(view, 'VALUE_THRESHOLD')
  const [part] = view.state.form.parts
  updateForm(view, {
    ...view.state.form,
    parts: [{ ...part, fields: part.fields.with(0, part.fields[0].with(1, '100')) }],
  })
  await settled(view)
  expect(view.state.outline.selection).toMatchObject({ count: 12, found: 12 })
  closeForm(view, 'cancel')
  await settled(view)
  expect(view.state.outline.selection.count).toBe(3)
})

it('two views share the selection, and each has its own zoom', async () => {
  const { view } = await open()
  const other = new ViewState(view.client)
  other.change({ size: { width: 400, height: 300 } })
  view.viewport.show({ span: { from: hour(0), to: hour(24) } })
  await select(view, 'selectRows', 0, 4, 'replace')
  await until(other, () => other.state.outline?.selection.count === 5)
  await settled(view)
  expect([view, other].map(({ state }) => state.frame.line.count)).toEqual([25, 720])
  other.close()
})

it('the drift form starts with the jump to the next good reading', async () => {
  const { temp, view } = await open()
  await select(view, 'selectRows', 100, 111, 'replace')
  await applyEdit(view, { method: 'MARK_QUALITY', args: ['rejected'] })
  await select(view, 'selectRows', 50, 99, 'replace')
  await openForm(view, 'DRIFT_CORRECTION')
  await settled(view)
  const jump = temp.dataY[112] - temp.dataY[99]
  expect(view.state.outline.selection.jump).toBeCloseTo(jump, 9)
  expect(Number(view.state.form.parts[0].fields[0][0])).toBeCloseTo(jump, 9)
})

it.each([296, 302])(
  'the drift form can move a selection that ends at %i to the jump at 299',
  async (last) => {
    const dataValues = Array.from({ length: 600 }, (_, i) =>
      i === 100 ? 90 : (i < 300 ? 10 : 18) + (i % 2) / 8,
    )
    const record = new ObservationRecord({ datetimes: dataValues.map((_, i) => hour(i)), dataValues })
    const notebook = new Notebook()
    await notebook.run(() => edit(record, { script: 'drift.qc.json' }))
    const view = await openView(notebook)
    async function nearbyJump(last) {
      await select(view, 'selectRows', 0, last, 'replace')
      await settled(view)
      return view.state.outline.selection.nearbyJump
    }
    // Beside a spike, in calm water, and on the jump itself.
    for (const end of [98, 200, 299]) expect(await nearbyJump(end)).toBeUndefined()
    const jump = await nearbyJump(last)
    expect(jump).toEqual({ index: 299, time: hour(299), amount: 7.875 })
    await openForm(view, 'DRIFT_CORRECTION')
    await endAtJump(view, jump)
    await settled(view)
    expect(view.state.outline.selection).toMatchObject({ count: 300, jump: 7.875, nearbyJump: undefined })
    expect(view.state.form.parts[0].fields).toEqual([['7.875']])
  },
)

it('a notice that was dismissed comes back when its cause does, and a dead kernel stays dead', async () => {
  const { client } = (await open()).view
  const ids = () => client.notices.map(({ id }) => id)
  client.setKernel('away')
  client.dismiss(client.notices[0])
  expect(ids()).toEqual([])
  client.setKernel('idle')
  client.setKernel('away')
  expect(ids()).toEqual(['away'])
  client.setKernel('dead')
  client.setKernel('idle')
  expect(ids()).toEqual(['dead'])
})
