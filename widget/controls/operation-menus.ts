import { EDITS, FILTERS, type Method, operationOf } from '../../kernel/engine/operations'
import type { ViewState } from '../client/view-state'
import { openForm } from '../client/open-form'
import type { MenuItem } from './menu'

/** Headings, each with its operations in the order shown. An operation that none lists goes under "More". */
type Sections = Record<string, Method[]>

const FIND_SECTIONS: Sections = {
  'By value': ['VALUE_THRESHOLD', 'CHANGE', 'RATE_OF_CHANGE', 'CHANGE_PER_TIME', 'PERSISTENCE', 'MISSING'],
  'By time': ['DATETIME_RANGE', 'FIND_GAPS', 'REPEATED_TIMES'],
  'By flag': ['QUALITY', 'QUALIFIER', 'QARTOD'],
}

const EDIT_SECTIONS: Sections = {
  Values: [
    'CHANGE_VALUES',
    'ASSIGN_VALUES_BULK',
    'INTERPOLATE',
    'DRIFT_CORRECTION',
    'CORRECT_FROM_VISITS',
    'RESTORE_RAW',
  ],
  'Points and times': [
    'DELETE_POINTS',
    'ADD_POINTS',
    'FILL_GAPS',
    'SHIFT_DATETIMES',
    'ASSIGN_DATETIMES_BULK',
  ],
  Flags: ['MARK_QUALITY', 'FLAG_QARTOD', 'ADD_QUALIFIERS', 'REMOVE_QUALIFIERS', 'PROTECT', 'UNPROTECT'],
}

/** The mouse makes the one, and the Suggestions panel the other. */
const MADE_ELSEWHERE: Method[] = ['SELECTION', 'REJECT_SUGGESTIONS']

function itemOf(
  view: ViewState,
  section: string,
  method: Method,
  preset?: { title: string; args: unknown[] },
): MenuItem {
  const operation = operationOf(method)
  const lacking =
    operation.kind === 'edit' && operation.needsSelection && !view.state.outline?.selection.count
  return {
    label: `${preset?.title ?? operation.label}…`,
    section,
    unavailable: lacking ? 'Select some points first' : undefined,
    choose: () => view.track(openForm(view, method, preset)),
  }
}

function itemsOf(view: ViewState, table: object, sections: Sections): MenuItem[] {
  const placed = [...Object.values(sections).flat(), ...MADE_ELSEWHERE]
  const others = (Object.keys(table) as Method[]).filter((method) => !placed.includes(method))
  return Object.entries({ ...sections, More: others }).flatMap(([section, methods]) =>
    methods.map((method) => itemOf(view, section, method)),
  )
}

export const findItems = (view: ViewState): MenuItem[] => itemsOf(view, FILTERS, FIND_SECTIONS)

export function editItems(view: ViewState): MenuItem[] {
  const items = itemsOf(view, EDITS, EDIT_SECTIONS)
  const { noDataValue } = view.status
  if (noDataValue === null) return items
  const blank = { title: 'Set to missing', args: ['ASSIGN', noDataValue] }
  return items.toSpliced(2, 0, itemOf(view, 'Values', 'CHANGE_VALUES', blank))
}
