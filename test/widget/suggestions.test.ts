import { expect, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { review } from '../../widget/client/suggestions'
import { Notebook } from '../editor/notebook'
import { methodsOf } from '../engine/records'
import { during, inAir, siteOf } from '../quality/suggest/sonde'
import { openView, settled } from './page'

async function open(subject, options) {
  const notebook = new Notebook()
  await notebook.run(() => edit(subject, options))
  const view = await openView(notebook)
  await settled(view)
  const press = async (...move) => {
    await review(view, ...move)
    await settled(view)
  }
  return { notebook, view, press }
}
const editsOf = (site) => [...site].map((record) => methodsOf(record).at(-1))

test.each([
  ['accept', ['CHANGE_VALUES', 'CHANGE_VALUES', 'MARK_QUALITY', undefined, undefined]],
  ['reject', ['REJECT_SUGGESTIONS', 'REJECT_SUGGESTIONS', 'REJECT_SUGGESTIONS', undefined, undefined]],
])(
  'in a station, %s acts on each variable that is left ticked, and one undo takes it back',
  async (verdict, edits) => {
    const site = inAir()
    const { view, press } = await open(site)
    await press('stepSuggestion', 1)
    expect(view.state.outline.selection.others).toEqual([1, 2, 3])
    await view.act('shareSelection', [1, 2])
    await press('decideSuggestion', verdict)
    expect(editsOf(site)).toEqual(edits)
    expect((await view.ask('listSuggestions')).count).toBe(0)
    await view.act('undo')
    await settled(view)
    expect(editsOf(site).filter(Boolean)).toEqual([])
    expect((await view.ask('listSuggestions')).rows[0].also).toHaveLength(3)
  },
)

test('outside a station, the other series are only read', async () => {
  const site = inAir()
  const { view, press } = await open(site.get('ph'), { context: [site.get('cond')] })
  expect((await view.ask('listSuggestions')).rows).toMatchObject([
    { reason: 'Out of the water, as cond shows', also: [] },
  ])
  await press('stepSuggestion', 1)
  await press('decideSuggestion', 'accept')
  expect(editsOf(site)).toEqual([undefined, undefined, 'MARK_QUALITY', undefined, undefined])
})

test('a suggestion is not accepted once a cell has changed another variable', async () => {
  const site = siteOf({ temp: during(500, 599, () => 7999) })
  const { notebook, view, press } = await open(site)
  await press('stepSuggestion', 1)
  await notebook.run(() => site.get('cond').select.all().add(1))
  await settled(view)
  await press('decideSuggestion', 'accept')
  expect([view.state.message.text, site.get('temp').history]).toEqual([
    'Choose a suggestion first: press S.',
    [],
  ])
})
