import type { Question } from '../worker/queries'
import type { ViewState } from './view-state'
import { closeForm } from './open-form'

export const SUGGESTIONS_PANEL = 'suggestions'

type Move = 'showSuggestion' | 'stepSuggestion' | 'showSimilar' | 'decideSuggestion'

/** Goes to a suggestion, or decides one and goes to the next, with the panel open and the place in view. */
export async function review<Name extends Move>(
  view: ViewState,
  name: Name,
  ...args: Question<Name>
): Promise<void> {
  closeForm(view, 'keep')
  // The last fix must not be previewed on the next suggestion's points.
  view.set({ panel: SUGGESTIONS_PANEL, preview: undefined })
  const move = (await view.act(name, ...args))?.answer
  if (move?.span) view.reveal(move.span)
  if (move) view.showMessage(move.sentence)
}
