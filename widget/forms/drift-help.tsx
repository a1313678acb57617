import type { JSX } from 'preact'
import { updateForm } from '../client/open-form'
import type { ViewState } from '../client/view-state'
import { Button } from '../controls/button'
import { formatMoment } from '../wording'
import type { NearbyJump } from '../worker/jumps'
import type { SelectionOutline } from '../worker/outline'

const signed = (amount: number): string => `${amount > 0 ? '+' : ''}${amount}`

function setAmount(view: ViewState, amount: number): void {
  const { form } = view.state
  if (form) updateForm(view, { ...form, parts: [{ ...form.parts[0], fields: [[String(amount)]] }] })
}

export async function endAtJump(view: ViewState, { index, amount }: NearbyJump): Promise<void> {
  const opening = view.state.form?.opening
  const done = await view.act('endSelectionAt', index)
  if (done && view.state.form?.opening === opening) setAmount(view, amount)
}

/** Offers the amount that brings the selection's last value to the next reading. */
export function DriftHelp({
  view,
  selection,
}: {
  view: ViewState
  selection: SelectionOutline
}): JSX.Element {
  const { jump, nearbyJump } = selection
  return (
    <>
      {jump !== undefined && (
        <Button
          label={`Close the jump (${signed(jump)})`}
          hint="The amount that brings the last selected value to the next good reading"
          look="outlined"
          onPress={() => setAmount(view, jump)}
        />
      )}
      {nearbyJump && (
        <Button
          label={`End at the larger jump (${signed(nearbyJump.amount)})`}
          hint={`Ends the selection at ${formatMoment(nearbyJump.time, view.zone)}, and closes the jump there`}
          look="outlined"
          onPress={() => void endAtJump(view, nearbyJump)}
        />
      )}
      <span class="gb-quiet">or drag the handle on the plot</span>
    </>
  )
}
