import { EDITS, FILTERS, type Method, operationOf } from '../../kernel/engine/operations'
import type { ViewState } from '../client/view-state'
import { openForm } from '../client/open-form'
import type { MenuItem } from './menu'

function itemOf(
  view: ViewState,
  section: string,
  method: Method,
  preset?: { title: string; args: unknown[] },
): MenuItem {
  const operation = operationOf(method)
  const lacking =
    operation.kind === 'edit' && operation.needsSelection && !view.state.outline?.selection.count
  const isAlone = operation.parameters.some(({ take }) => take) && view.client.state.series.length < 2
  return {
    label: `${preset?.title ?? operation.label}…`,
    section,
    unavailable: isAlone
      ? 'It needs another series in this editor'
      : lacking
        ? 'Select some points first'
        : undefined,
    choose: () => view.track(openForm(view, method, preset)),
  }
}

/** The operations of a table under their headings, which come in the order of their first operations. */
function itemsOf(view: ViewState, table: object): MenuItem[] {
  const methods = Object.keys(table) as Method[]
  return [...new Set(methods.flatMap((method) => operationOf(method).menu ?? []))].flatMap((section) =>
    methods
      .filter((method) => operationOf(method).menu === section)
      .map((method) => itemOf(view, section, method)),
  )
}

export const findItems = (view: ViewState): MenuItem[] => itemsOf(view, FILTERS)

export function editItems(view: ViewState): MenuItem[] {
  const items = itemsOf(view, EDITS)
  const { noDataValue } = view.status
  if (noDataValue === null) return items
  const blank = { title: 'Set to missing', args: ['ASSIGN', noDataValue] }
  return items.toSpliced(2, 0, itemOf(view, 'Values', 'CHANGE_VALUES', blank))
}
