import type { Question } from '../worker/queries'
import type { Desk } from './desk'
import { closeForm } from './open-form'

export const SUGGESTIONS_PANEL = 'suggestions'

type Move = 'showSuggestion' | 'stepSuggestion' | 'decideSuggestion'

/** Goes to a suggestion, or decides one and goes to the next, with the panel open and the place in view. */
export async function review<Name extends Move>(
  desk: Desk,
  name: Name,
  ...args: Question<Name>
): Promise<void> {
  closeForm(desk, 'keep')
  // The last fix must not be previewed on the next suggestion's points.
  desk.set({ panel: SUGGESTIONS_PANEL, preview: undefined })
  const move = (await desk.act(name, ...args))?.answer
  if (move?.span) desk.reveal(move.span)
  if (move) desk.say(move.sentence)
}
