import { expect, it } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { METHODS, operationOf } from '../../kernel/engine/operations'
import { applyEdit, editSeries, select, stepHistory } from '../../widget/client/actions'
import { closeForm, openForm } from '../../widget/client/open-form'
import { editItems, findItems } from '../../widget/controls/operation-menus'
import { readPart } from '../../widget/forms/form-part'
import { Notebook } from '../editor/notebook'
import { openView, settled } from './page'
import { simulatedSite } from './site'

const inMenus = (kind) =>
  METHODS.filter((method) => operationOf(method).kind === kind && operationOf(method).menu)

async function open() {
  const [notebook, site] = [new Notebook(), simulatedSite({ count: 2, hours: 240 })]
  await notebook.run(() => edit(site))
  const view = await openView(notebook)
  const selectSome = () => select(view, 'selectRows', 150, 159, 'replace')
  /** A form must make sense as it opens. */
  async function draftOf(method) {
    await openForm(view, method)
    await settled(view)
    const { draft, problems } = readPart(view.state.form.parts[0], view.zone)
    expect(problems.filter(Boolean), method).toEqual([])
    return draft
  }
  return { temp: site.get('temp'), view, selectSome, draftOf }
}

it('every operation is in a menu, but for those that a gesture makes', async () => {
  const { view } = await open()
  const labels = [...findItems(view), ...editItems(view)].map(({ label }) => label)
  expect(METHODS.filter((method) => !labels.includes(`${operationOf(method).label}…`))).toEqual([
    'SELECTION',
    'REJECT_SUGGESTIONS',
  ])
})

it('every filter has a form, which counts what it finds', async () => {
  const { view, selectSome, draftOf } = await open()
  for (const series of [1, 0]) {
    editSeries(view, series)
    await settled(view)
    await selectSome()
  }
  for (const method of inMenus('filter')) {
    await draftOf(method)
    expect([view.state.outline.selection.found, view.state.message], method).toEqual([
      expect.any(Number),
      undefined,
    ])
    closeForm(view, 'cancel')
  }
})

it('every edit has a form, does what its preview says, and is undone', async () => {
  const { temp, view, selectSome, draftOf } = await open()
  const state = () => [[...temp.dataX], [...temp.dataY], [...temp.quality], temp.approvals, temp.history]
  const before = state()
  for (const method of inMenus('edit')) {
    await selectSome()
    const draft = await draftOf(method)
    const { failed, sentence } = view.state.frame.preview
    expect(failed, `${method}: ${sentence}`).toBe(false)
    await applyEdit(view, { ...draft, others: view.state.form.others }, 'A note')
    await settled(view)
    expect([view.state.message.text, temp.history.at(-1)?.method]).toEqual([sentence, method])
    await stepHistory(view, 'undo')
    await settled(view)
    expect(state(), method).toEqual(before)
  }
})
