import {
  applyEdit,
  goToGroup,
  goToPoint,
  ignoreOutliers,
  select,
  showLength,
  stepHistory,
  viewSelection,
} from '../state/actions'
import type { Desk, Tool } from '../state/desk'
import { closeForm, updateForm } from '../state/open-form'
import { review, SUGGESTIONS_PANEL } from '../state/suggestions'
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
  enabled?(desk: Desk): boolean
  pressed?(desk: Desk): boolean
  run(desk: Desk, editor: HTMLElement): void
}

const DAY = 86_400_000
const hasSelection = ({ state }: Desk): boolean => Boolean(state.outline?.selection.count)
const hasPoints = ({ state }: Desk): boolean => Boolean(state.outline?.length)

function tool(name: Tool, label: string, key: string, section: Command['section']): Command {
  const pressed = (desk: Desk): boolean => desk.state.tool === name
  const caption = name[0].toUpperCase() + name.slice(1)
  return {
    label,
    icon: name,
    caption,
    keys: [key],
    section,
    pressed,
    run: (desk) => desk.set({ tool: name }),
  }
}

function combining(combine: 'add' | 'subtract', label: string, held: string): Command {
  return {
    label,
    hint: `${label}, or hold ${held}`,
    icon: combine,
    caption: label.split(' ')[0],
    section: 'Select',
    pressed: (desk) => desk.state.combine === combine,
    run(desk) {
      desk.set({ combine: desk.state.combine === combine ? 'replace' : combine })
      const { form } = desk.state
      if (form?.purpose === 'filter') updateForm(desk, { ...form, parts: [...form.parts] })
    },
  }
}

function preset(label: string, days: number, key: string): Command {
  const hint = `Show a ${label.toLowerCase()}`
  return { label, hint, keys: [key], section: 'Look', run: (desk) => showLength(desk, days * DAY) }
}

function menu(label: string, hint: string, key: string, section: Command['section']): Command {
  const run = (_: Desk, editor: HTMLElement): void =>
    editor.querySelector<HTMLElement>(`[data-menu="${label}"]`)?.click()
  return { label, hint, keys: [key], section, run }
}

/** A key pressed while the suggestion is out of sight decides nothing. */
function deciding(verdict: 'accept' | 'reject', label: string, key: string): Command {
  const run = (desk: Desk): unknown =>
    desk.state.panel === SUGGESTIONS_PANEL && review(desk, 'decideSuggestion', verdict)
  return { label, hint: `${label} the suggestion`, keys: [key], section: 'Fix', run }
}

function escape(desk: Desk): void {
  if (desk.state.shortcutsOpen) desk.set({ shortcutsOpen: false })
  else if (desk.state.form) closeForm(desk, 'cancel')
  else void select(desk, 'clearSelection')
}

export const COMMANDS = {
  pan: tool('pan', 'Pan', 'H', 'Look'),
  zoom: tool('zoom', 'Zoom to a box', 'Z', 'Look'),
  zoomIn: { label: 'Zoom in', keys: ['+', '='], section: 'Look', run: (desk) => desk.viewport.scale(0.5) },
  zoomOut: { label: 'Zoom out', keys: ['-'], section: 'Look', run: (desk) => desk.viewport.scale(2) },
  earlier: { label: 'Earlier', keys: ['Left'], section: 'Look', run: (desk) => desk.viewport.slide(-0.25) },
  later: { label: 'Later', keys: ['Right'], section: 'Look', run: (desk) => desk.viewport.slide(0.25) },
  back: {
    label: 'Previous zoom',
    icon: 'back',
    keys: ['['],
    section: 'Look',
    enabled: (desk) => desk.viewport.state.behind.length > 0,
    run: (desk) => desk.viewport.back(),
  },
  forward: {
    label: 'Next zoom',
    icon: 'forward',
    keys: [']'],
    section: 'Look',
    enabled: (desk) => desk.viewport.state.ahead.length > 0,
    run: (desk) => desk.viewport.forward(),
  },
  fit: {
    label: 'Fit values to view',
    icon: 'fit',
    keys: ['F'],
    section: 'Look',
    enabled: (desk) => Boolean(desk.viewport.state.zoom.levels),
    run: (desk) => desk.viewport.show({ span: desk.viewport.state.zoom.span }),
  },
  bulk: {
    label: 'Ignore outliers',
    icon: 'bulk',
    keys: ['O'],
    section: 'Look',
    enabled: hasPoints,
    run: ignoreOutliers,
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
  all: {
    label: 'All',
    hint: 'Show everything',
    keys: ['0'],
    section: 'Look',
    run: (desk) => desk.viewport.show({}),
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
    run: (desk) => select(desk, 'selectShape', { kind: 'band', ...desk.viewport.span }, desk.state.combine),
  },
  invert: {
    label: 'Invert',
    hint: 'Invert the selection',
    keys: ['X'],
    section: 'Select',
    enabled: hasPoints,
    run: (desk) => select(desk, 'invertSelection'),
  },
  nextGroup: {
    label: 'Next group',
    icon: 'next',
    keys: ['N'],
    section: 'Select',
    enabled: hasSelection,
    run: (desk) => goToGroup(desk, 1),
  },
  previousGroup: {
    label: 'Previous group',
    icon: 'previous',
    keys: ['P'],
    section: 'Select',
    enabled: hasSelection,
    run: (desk) => goToGroup(desk, -1),
  },
  nextPoint: {
    label: 'Next point',
    keys: ['.'],
    section: 'Select',
    enabled: hasPoints,
    run: (desk) => goToPoint(desk, 1, 'replace'),
  },
  previousPoint: {
    label: 'Previous point',
    keys: [','],
    section: 'Select',
    enabled: hasPoints,
    run: (desk) => goToPoint(desk, -1, 'replace'),
  },
  extendLater: {
    label: 'Extend later',
    keys: ['Shift+Right'],
    section: 'Select',
    enabled: hasPoints,
    run: (desk) => goToPoint(desk, 1, 'add'),
  },
  extendEarlier: {
    label: 'Extend earlier',
    keys: ['Shift+Left'],
    section: 'Select',
    enabled: hasPoints,
    run: (desk) => goToPoint(desk, -1, 'add'),
  },
  clear: {
    label: 'Clear',
    hint: 'Clear the selection',
    section: 'Select',
    enabled: hasSelection,
    run: (desk) => select(desk, 'clearSelection'),
  },
  escape: { label: 'Cancel, or clear', keys: ['Escape'], section: 'Select', run: escape },

  interpolate: {
    label: 'Interpolate',
    keys: ['I'],
    section: 'Fix',
    enabled: hasSelection,
    run: (desk) => applyEdit(desk, { method: 'INTERPOLATE', args: [] }),
  },
  delete: {
    label: 'Delete',
    keys: ['Delete', 'Backspace'],
    section: 'Fix',
    enabled: hasSelection,
    run: (desk) => applyEdit(desk, { method: 'DELETE_POINTS', args: [] }),
  },
  edit: menu('Edit', 'Every edit', 'E', 'Fix'),
  nextSuggestion: {
    label: 'Next suggestion',
    icon: 'next',
    keys: ['S'],
    section: 'Fix',
    run: (desk) => review(desk, 'stepSuggestion', 1),
  },
  previousSuggestion: {
    label: 'Previous suggestion',
    icon: 'previous',
    keys: ['Shift+S'],
    section: 'Fix',
    run: (desk) => review(desk, 'stepSuggestion', -1),
  },
  acceptSuggestion: deciding('accept', 'Accept', 'A'),
  rejectSuggestion: deciding('reject', 'Reject', 'R'),
  undo: {
    label: 'Undo',
    icon: 'undo',
    keys: ['Ctrl+Z'],
    section: 'Fix',
    enabled: ({ state }) => state.status.series[state.series]?.canUndo,
    run: (desk) => stepHistory(desk, 'undo'),
  },
  redo: {
    label: 'Redo',
    icon: 'redo',
    keys: ['Ctrl+Shift+Z', 'Ctrl+Y'],
    section: 'Fix',
    enabled: ({ state }) => state.status.series[state.series]?.canRedo,
    run: (desk) => stepHistory(desk, 'redo'),
  },
  shortcuts: {
    label: 'Keyboard shortcuts',
    icon: 'keys',
    keys: ['?'],
    section: 'Fix',
    pressed: (desk) => desk.state.shortcutsOpen,
    run: (desk) => desk.set({ shortcutsOpen: !desk.state.shortcutsOpen }),
  },
} satisfies Record<string, Command>
