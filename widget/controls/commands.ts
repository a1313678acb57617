import {
  applyEdit,
  goToGroup,
  goToPoint,
  fitValues,
  select,
  showLength,
  stepHistory,
  viewSelection,
} from '../client/actions'
import type { ViewState, Tool } from '../client/view-state'
import { closeForm, openForm, updateForm } from '../client/open-form'
import { review, SUGGESTIONS_PANEL } from '../client/suggestions'
import type { IconName } from './icon'

/** Something the user can do, from a button or by a key. The shortcut card is made from these. */
export interface Command {
  label: string
  /** What the tooltip and the shortcut card say, if more than the label. */
  hint?: string
  icon?: IconName
  /** A word beside the icon, where there is room. */
  caption?: string
  /** Names such as `Ctrl+Shift+Z`, `Left` or `?`. The first is the one shown. Ctrl stands for Command too. */
  keys?: string[]
  section: 'Look' | 'Select' | 'Fix'
  enabled?(view: ViewState): boolean
  pressed?(view: ViewState): boolean
  run(view: ViewState, editor: HTMLElement): void
}

const DAY = 86_400_000
const hasSelection = ({ state }: ViewState): boolean => Boolean(state.outline?.selection.count)
const hasPoints = ({ state }: ViewState): boolean => Boolean(state.outline?.length)

function tool(name: Tool, label: string, key: string, section: Command['section']): Command {
  const pressed = (view: ViewState): boolean => view.state.tool === name
  const caption = name[0].toUpperCase() + name.slice(1)
  return {
    label,
    icon: name,
    caption,
    keys: [key],
    section,
    pressed,
    run: (view) => view.set({ tool: name }),
  }
}

function combining(combine: 'add' | 'subtract', label: string, held: string): Command {
  return {
    label,
    hint: `${label}, or hold ${held}`,
    icon: combine,
    caption: label.split(' ')[0],
    section: 'Select',
    pressed: (view) => view.state.combine === combine,
    run(view) {
      view.set({ combine: view.state.combine === combine ? 'replace' : combine })
      const { form } = view.state
      if (form?.purpose === 'filter') updateForm(view, { ...form, parts: [...form.parts] })
    },
  }
}

function preset(label: string, days: number, key: string): Command {
  const hint = `Show a ${label.toLowerCase()}`
  return { label, hint, keys: [key], section: 'Look', run: (view) => showLength(view, days * DAY) }
}

function menu(label: string, hint: string, key: string, section: Command['section']): Command {
  const run = (_: ViewState, editor: HTMLElement): void =>
    editor.querySelector<HTMLElement>(`[data-menu="${label}"]`)?.click()
  return { label, hint, keys: [key], section, run }
}

/** A key pressed while the suggestion is out of sight decides nothing. */
function deciding(verdict: 'accept' | 'reject', label: string, key: string): Command {
  const run = (view: ViewState): unknown =>
    view.state.panel === SUGGESTIONS_PANEL && review(view, 'decideSuggestion', verdict)
  return { label, hint: `${label} the suggestion`, keys: [key], section: 'Fix', run }
}

function escape(view: ViewState): void {
  if (view.state.shortcutsOpen) view.set({ shortcutsOpen: false })
  else if (view.state.form) closeForm(view, 'cancel')
  else void select(view, 'clearSelection')
}

export const COMMANDS = {
  pan: tool('pan', 'Pan', 'H', 'Look'),
  zoom: tool('zoom', 'Zoom to a box', 'Z', 'Look'),
  zoomIn: { label: 'Zoom in', keys: ['+', '='], section: 'Look', run: (view) => view.viewport.scale(0.5) },
  zoomOut: { label: 'Zoom out', keys: ['-'], section: 'Look', run: (view) => view.viewport.scale(2) },
  earlier: { label: 'Earlier', keys: ['Left'], section: 'Look', run: (view) => view.viewport.slide(-0.25) },
  later: { label: 'Later', keys: ['Right'], section: 'Look', run: (view) => view.viewport.slide(0.25) },
  back: {
    label: 'Previous zoom',
    icon: 'back',
    keys: ['['],
    section: 'Look',
    enabled: (view) => view.viewport.state.behind.length > 0,
    run: (view) => view.viewport.back(),
  },
  forward: {
    label: 'Next zoom',
    icon: 'forward',
    keys: [']'],
    section: 'Look',
    enabled: (view) => view.viewport.state.ahead.length > 0,
    run: (view) => view.viewport.forward(),
  },
  fit: {
    label: 'Fit values to view',
    icon: 'fit',
    keys: ['F'],
    section: 'Look',
    enabled: (view) => view.state.pinOutliers || Boolean(view.viewport.state.zoom.levels),
    run: (view) => fitValues(view, false),
  },
  bulk: {
    label: 'Ignore outliers',
    icon: 'bulk',
    keys: ['O'],
    section: 'Look',
    enabled: hasPoints,
    pressed: (view) => view.state.pinOutliers && !view.viewport.state.zoom.levels,
    run: (view) => fitValues(view, !view.state.pinOutliers || Boolean(view.viewport.state.zoom.levels)),
  },
  viewSelection: {
    label: 'Zoom to selection',
    icon: 'frame',
    keys: ['V'],
    section: 'Look',
    enabled: hasSelection,
    run: viewSelection,
  },
  week: preset('Week', 7, 'W'),
  month: preset('Month', 30, 'M'),
  year: preset('Year', 365, 'Y'),
  news: {
    label: 'New',
    hint: 'Show what is new',
    keys: ['U'],
    section: 'Look',
    enabled: (view) => Boolean(view.state.news),
    run: (view) => view.viewport.show({ span: view.state.news?.span }),
  },
  all: {
    label: 'All',
    hint: 'Show everything',
    keys: ['0'],
    section: 'Look',
    run: (view) => view.viewport.show({}),
  },

  lasso: tool('lasso', 'Lasso', 'L', 'Select'),
  box: tool('box', 'Box', 'B', 'Select'),
  band: tool('band', 'Time band', 'T', 'Select'),
  add: combining('add', 'Add to selection', 'Shift'),
  subtract: combining('subtract', 'Subtract from selection', 'Alt'),
  find: menu('Find', 'Select with a filter', '/', 'Select'),
  inView: {
    label: 'Select all in view',
    keys: ['Ctrl+A'],
    section: 'Select',
    run: (view) => select(view, 'selectShape', { kind: 'band', ...view.viewport.span }, view.state.combine),
  },
  invert: {
    label: 'Invert',
    hint: 'Invert the selection',
    keys: ['X'],
    section: 'Select',
    enabled: hasPoints,
    run: (view) => select(view, 'invertSelection'),
  },
  nextGroup: {
    label: 'Next group',
    icon: 'next',
    keys: ['N'],
    section: 'Select',
    enabled: hasSelection,
    run: (view) => goToGroup(view, 1),
  },
  previousGroup: {
    label: 'Previous group',
    icon: 'previous',
    keys: ['P'],
    section: 'Select',
    enabled: hasSelection,
    run: (view) => goToGroup(view, -1),
  },
  nextPoint: {
    label: 'Next point',
    keys: ['.'],
    section: 'Select',
    enabled: hasPoints,
    run: (view) => goToPoint(view, 1, 'replace'),
  },
  previousPoint: {
    label: 'Previous point',
    keys: [','],
    section: 'Select',
    enabled: hasPoints,
    run: (view) => goToPoint(view, -1, 'replace'),
  },
  extendLater: {
    label: 'Extend later',
    keys: ['Shift+Right'],
    section: 'Select',
    enabled: hasPoints,
    run: (view) => goToPoint(view, 1, 'add'),
  },
  extendEarlier: {
    label: 'Extend earlier',
    keys: ['Shift+Left'],
    section: 'Select',
    enabled: hasPoints,
    run: (view) => goToPoint(view, -1, 'add'),
  },
  clear: {
    label: 'Clear',
    hint: 'Clear the selection',
    section: 'Select',
    enabled: hasSelection,
    run: (view) => select(view, 'clearSelection'),
  },
  allVariables: {
    label: 'All variables',
    hint: 'The same times in all variables',
    keys: ['Shift+A'],
    section: 'Select',
    enabled: hasSelection,
    run: (view) => view.act('shareSelection', view.variables),
  },
  escape: { label: 'Cancel, or clear', keys: ['Escape'], section: 'Select', run: escape },

  interpolate: {
    label: 'Interpolate',
    keys: ['I'],
    section: 'Fix',
    enabled: hasSelection,
    run: (view) => applyEdit(view, { method: 'INTERPOLATE', args: [] }),
  },
  delete: {
    label: 'Delete',
    keys: ['Delete', 'Backspace'],
    section: 'Fix',
    enabled: hasSelection,
    run: (view) => applyEdit(view, { method: 'DELETE_POINTS', args: [] }),
  },
  approve: {
    label: 'Approve…',
    hint: 'Sign off a span',
    section: 'Fix',
    enabled: hasPoints,
    run: (view) => view.track(openForm(view, 'APPROVE')),
  },
  edit: menu('Edit', 'Every edit', 'E', 'Fix'),
  nextSuggestion: {
    label: 'Next suggestion',
    icon: 'next',
    keys: ['S'],
    section: 'Fix',
    run: (view) => review(view, 'stepSuggestion', 1),
  },
  previousSuggestion: {
    label: 'Previous suggestion',
    icon: 'previous',
    keys: ['Shift+S'],
    section: 'Fix',
    run: (view) => review(view, 'stepSuggestion', -1),
  },
  similarSuggestions: {
    label: 'All like this',
    hint: 'Preview all like this suggestion',
    keys: ['K'],
    section: 'Fix',
    run: (view) => view.state.panel === SUGGESTIONS_PANEL && review(view, 'showSimilar'),
  },
  acceptSuggestion: deciding('accept', 'Accept', 'A'),
  rejectSuggestion: deciding('reject', 'Reject', 'R'),
  undo: {
    label: 'Undo',
    icon: 'undo',
    keys: ['Ctrl+Z'],
    section: 'Fix',
    enabled: ({ status }) => status.canUndo,
    run: (view) => stepHistory(view, 'undo'),
  },
  redo: {
    label: 'Redo',
    icon: 'redo',
    keys: ['Ctrl+Shift+Z', 'Ctrl+Y'],
    section: 'Fix',
    enabled: ({ status }) => status.canRedo,
    run: (view) => stepHistory(view, 'redo'),
  },
  shortcuts: {
    label: 'Keyboard shortcuts',
    icon: 'keys',
    keys: ['?'],
    section: 'Fix',
    pressed: (view) => view.state.shortcutsOpen,
    run: (view) => view.set({ shortcutsOpen: !view.state.shortcutsOpen }),
  },
} satisfies Record<string, Command>
