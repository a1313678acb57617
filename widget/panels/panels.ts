import type { FunctionComponent } from 'preact'
import type { PanelProps } from '../client/view-state'
import { HistoryPanel } from './history-panel'
import { SuggestionsPanel } from './suggestions-panel'
import { TablePanel } from './table-panel'

/** A tab beside the plot, or under it in a narrow pane. */
export interface Panel {
  id: string
  label: string
  Content: FunctionComponent<PanelProps>
}

export const PANELS: Panel[] = [
  { id: 'history', label: 'History', Content: HistoryPanel },
  { id: 'table', label: 'Table', Content: TablePanel },
  { id: 'suggestions', label: 'Suggestions', Content: SuggestionsPanel },
]
