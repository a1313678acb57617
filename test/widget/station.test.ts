import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { ObservationRecord } from '../../kernel/engine'
import { Station } from '../../kernel/station'
import { applyEdit, editSeries, select, stepHistory } from '../../widget/client/actions'
import { openForm } from '../../widget/client/open-form'
import { COMMANDS } from '../../widget/controls/commands'
import { Notebook } from '../editor/notebook'
import { openView, settled } from './page'
import { hour, simulatedSite } from './site'

const DELETE = { method: 'DELETE_POINTS', args: [] }
const approving = (from, to, others) => ({ method: 'APPROVE', args: [hour(from), hour(to)], others })
const lengths = (site) => [...site].map(({ dataX }) => dataX.length)

beforeEach(() => {
  const items = new Map()
  vi.stubGlobal('localStorage', {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  })
})
afterEach(() => vi.unstubAllGlobals())

async function open(site = simulatedSite({ count: 3 }), notebook = new Notebook()) {
  await notebook.run(() => edit(site), 'edit')
  const view = await openView(notebook)
  /** Does something, and gives the sentence that the editor then shows. */
  const said = async (work) => (await work, await settled(view), view.state.message.text)
  return {
    site,
    notebook,
    view,
    said,
    undo: () => said(stepHistory(view, 'undo')),
    redo: () => said(stepHistory(view, 'redo')),
    goTo: async (series) => (editSeries(view, series), settled(view)),
    async fix(from, to, others, draft = DELETE) {
      await select(view, 'selectShape', { kind: 'band', from: hour(from), to: hour(to) }, 'replace')
      await view.act('shareSelection', others)
      return said(applyEdit(view, draft))
    },
  }
}

describe('an edit of several variables', () => {
  it('is a step in each script, and one undo or redo from any of them', async () => {
    const { site, notebook, fix, undo, redo, goTo } = await open()
    expect(await fix(100, 111, [1, 2])).toMatch(/^Deleted 12 points.* Also 12 points in cond, ph\.$/)
    expect(lengths(site)).toEqual([708, 708, 708])
    expect(notebook.script('creek.ph.qc.json').operations).toHaveLength(2)
    await goTo(1)
    expect(await undo()).toMatch(/^Undone: Deleted 12 points.* Also in temp, ph\.$/)
    expect(lengths(site)).toEqual([720, 720, 720])
    await goTo(2)
    await redo()
    expect(lengths(site)).toEqual([708, 708, 708])
  })

  it('is still one undo after a restart', async () => {
    const first = await open()
    await first.fix(100, 111, [2])
    const { site, undo } = await open(undefined, first.notebook.restart())
    expect(lengths(site)).toEqual([708, 720, 708])
    await undo()
    expect(lengths(site)).toEqual([720, 720, 720])
  })

  it('is undone and redone in its place, under a later edit of one variable', async () => {
    const { site, fix, undo, redo, goTo } = await open()
    await fix(100, 111, [1])
    await goTo(1)
    await fix(5, 5, [], { method: 'INTERPOLATE', args: [] })
    await goTo(0)
    const edits = () =>
      site.get('cond').history.flatMap(({ method }) => (method === 'SELECTION' ? [] : method))
    await undo()
    expect(edits()).toEqual(['INTERPOLATE'])
    await redo()
    expect(edits()).toEqual(['DELETE_POINTS', 'INTERPOLATE'])
  })

  it('is not redone in some, once another has moved on', async () => {
    const { site, fix, undo, redo, goTo } = await open()
    await fix(100, 111, [1])
    await undo()
    await goTo(1)
    await fix(5, 5, [])
    await goTo(0)
    expect([await redo(), lengths(site)]).toEqual(['Nothing changed.', [720, 719, 720]])
  })

  it('does not carry over to the next selection', async () => {
    const { site, view, fix, said } = await open()
    await fix(100, 111, [1, 2], { method: 'MARK_QUALITY', args: ['rejected'] })
    expect(view.state.outline.selection.others).toEqual([1, 2])
    await select(view, 'selectRows', 5, 5, 'replace')
    await said(applyEdit(view, DELETE))
    expect(lengths(site)).toEqual([719, 720, 720])
  })

  const record = (name, hours, options) =>
    new ObservationRecord({ datetimes: hours.map(hour), dataValues: hours }, { name, ...options })
  const uneven = () =>
    new Station([
      record('a', [0, 2, 4, 6]),
      record('b', [0, 1, 2, 3, 4, 5, 6], { noDataValue: -99 }),
      record('c', [8, 9]),
      record('d', [2, 3], { noDataValue: NaN }),
    ])

  it('takes the whole band in each, with its own no-data value, and names one that has no points there', async () => {
    const { site, fix } = await open(uneven())
    const sentence = await fix(1, 5, [1, 2], { method: 'CHANGE_VALUES', args: ['ASSIGN', -9999] })
    expect(sentence).toMatch(/Also 5 points in b\. c has no points there\.$/)
    expect([...site.get('b').dataY]).toEqual([0, -99, -99, -99, -99, -99, 6])
    expect(site.get('c').history).toEqual([])
  })

  it.each([
    [['ADD', 1], /^b: “Change values” works on one variable at a time/],
    [['ASSIGN', -9999], /^d: It has no no-data value/],
  ])('changes none if one refuses %j', async (args, why) => {
    const { site, fix } = await open(uneven())
    expect(await fix(1, 5, [1, 3], { method: 'CHANGE_VALUES', args })).toMatch(why)
    expect([...site].flatMap(({ history }) => history)).toEqual([])
  })
})

it('a neighbour shown beside a station is not one of its variables, to edit or approve with the rest', async () => {
  const [notebook, neighbour] = [new Notebook(), simulatedSite({ count: 3 }).get('ph')]
  await notebook.run(() => edit(simulatedSite({ count: 2 }), { context: [neighbour] }))
  const view = await openView(notebook)
  await select(view, 'selectRows', 5, 9, 'replace')
  await COMMANDS.allVariables.run(view)
  await openForm(view, 'APPROVE')
  await settled(view)
  const { outline, form, frame } = view.state
  expect([outline.selection.others, form.others]).toEqual([[1], [1]])
  expect(Object.keys(frame.preview.approvals)).toEqual(['0', '1'])
  editSeries(view, 2)
  await settled(view)
  await openForm(view, 'APPROVE')
  expect(view.state.form.others).toEqual([])
})

describe('an approved span', () => {
  it('takes no edit until it is unapproved, with a note', async () => {
    const { site, view, fix, said } = await open()
    await said(applyEdit(view, approving(0, 200, [1, 2])))
    expect([...site].map(({ approvedUntil }) => +approvedUntil)).toEqual(Array(3).fill(hour(200)))
    expect(await fix(100, 111, [1])).toMatch(/^These points are approved/)
    const unapproving = { method: 'UNAPPROVE', args: [hour(100), hour(111)], others: [1] }
    expect(await said(applyEdit(view, unapproving))).toBe('Note: say why.')
    await said(applyEdit(view, unapproving, 'The sonde failed'))
    expect(await fix(100, 111, [1, 2])).toMatch(/ph is approved there, and is left alone\.$/)
    expect(lengths(site)).toEqual([708, 708, 720])
  })

  it('is not moved by a change to an earlier step, nor withdrawn by taking out its own', async () => {
    const { site, view, fix, said, undo } = await open()
    await fix(100, 100, [], { method: 'CHANGE_VALUES', args: ['ASSIGN', 10] })
    await fix(300, 300, [])
    await said(applyEdit(view, approving(0, 200)))
    const [inside, outside, approval] = view.state.outline.history.map(({ id }) => id)
    for (const request of [
      ['removeStep', inside],
      ['amendStep', inside, [{ id: inside, args: ['ASSIGN', 11] }], ''],
      ['removeStep', approval],
      ['rollBack', outside],
    ]) {
      expect(await said(view.act(...request))).toMatch(
        /^Nothing was changed, since temp is approved for 1 Jun/,
      )
      expect(view.state.outline.history).toHaveLength(3)
    }
    expect(site.get('temp').dataY[100]).toBe(10)
    await view.act('removeStep', outside)
    await settled(view)
    expect(lengths(site)[0]).toBe(720)
    // An approval made by mistake a moment ago can be undone.
    await undo()
    await undo()
    expect(site.get('temp').approvedUntil).toBeNull()
  })

  it('is not withdrawn by undo on a later visit', async () => {
    const first = await open()
    await first.said(applyEdit(first.view, approving(0, 200, [1, 2])))
    const { site, undo } = await open(undefined, first.notebook.restart())
    expect(await undo()).toMatch(/Unapprove that span first\.$/)
    expect([...site].map(({ approvals }) => approvals.length)).toEqual([1, 1, 1])
  })
})

describe('opening', () => {
  const hoursInView = ({ state: { frame } }) =>
    [frame.span.from, frame.span.to].map((time) => Math.round((time - hour(0)) / 3_600_000))
  const reopen = async (notebook, hours, count = 3) =>
    (await open(simulatedSite({ hours, count }), notebook)).view

  it('shows what is new since the last visit, however often the notebook is run', async () => {
    const { notebook, view } = await open()
    expect(view.viewport.state.zoom.span).toBeUndefined()
    for (let run = 0; run < 2; run++) {
      const later = await reopen(notebook, 1220)
      expect(hoursInView(later)).toEqual([679, 1227])
      expect(later.state.message.text).toMatch(
        /^Showing what is new since your last visit: 30 Jun 2024 23:00/,
      )
    }
  })

  it('goes by the approval that is furthest behind, and shows everything once all is approved', async () => {
    const { notebook, view, said } = await open()
    await said(applyEdit(view, approving(0, 219, [1, 2])))
    await said(applyEdit(view, approving(220, 719, [1])))
    const later = await reopen(notebook, 720)
    expect(hoursInView(later)).toEqual([179, 727])
    await applyEdit(later, approving(220, 719, [2]))
    await settled(later)
    expect((await reopen(notebook, 720)).state.news).toBeUndefined()
  })

  it('speaks of a new download once, and not for each variable', async () => {
    const { notebook, fix } = await open()
    await fix(100, 111, [1, 2])
    const later = await reopen(notebook.restart(), 730)
    expect(later.notices.map(({ text }) => text)).toEqual([
      expect.stringMatching(/^temp: 10 new points.* Also in cond, ph\.$/),
    ])
    later.client.dismiss(later.notices[0])
    expect(later.notices).toEqual([])
  })

  it('needs no note of new points when it opens on them, and skips what is approved with one remark', async () => {
    const first = await open()
    await first.said(applyEdit(first.view, approving(0, 719, [1, 2])))
    const { view, fix } = await open(simulatedSite({ hours: 730, count: 3 }), first.notebook.restart())
    expect([view.state.message.text, view.notices]).toEqual([
      expect.stringMatching(/^Showing what is new/),
      [],
    ])
    expect(await fix(715, 724, [1, 2])).toMatch(
      /Also 5 points in cond, ph\. cond, ph: Skipped 5 approved points[^:]*$/,
    )
  })

  it('shows six of twenty variables, and next time those that were picked', async () => {
    const { notebook, view } = await open(simulatedSite({ hours: 50, count: 20 }))
    expect(view.shown).toEqual([0, 1, 2, 3, 4, 5])
    view.toggleShown(1)
    view.toggleShown(19)
    const later = await reopen(notebook, 50, 20)
    expect(later.state.frame.context.map(({ series }) => series)).toEqual([2, 3, 4, 5, 19])
  })
})
