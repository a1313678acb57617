import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { readNumber } from '../forms/read-number'
import type { OpenForm, ViewState } from '../client/view-state'
import { updateForm } from '../client/open-form'
import { roundValue } from '../wording'
import { clamp, type Levels, type Scale } from './scale'

interface DriftHandleProps {
  view: ViewState
  form: OpenForm
  scale: Scale
  /** Keeps the axis still under the pointer, or with undefined lets it fit again. */
  hold(levels: Levels | undefined): void
}

/** While a drift correction is being set, a handle on the selection's last point: drag it to where that point belongs. */
export function DriftHandle({ view, form, scale, hold }: DriftHandleProps): JSX.Element | null {
  const grab = useRef<{ y: number; amount: number }>()
  useLayoutEffect(() => () => hold(undefined), [])
  const end = view.state.outline?.selection.end
  const [part] = form.parts
  if (form.purpose !== 'edit' || part.method !== 'DRIFT_CORRECTION' || !end) return null
  if (end.time < scale.span.from || end.time > scale.span.to) return null

  const typed = readNumber(part.fields[0][0])
  const amount = typeof typed === 'number' ? typed : 0
  const x = scale.x(end.time)
  const [from, to] = [end.value, end.value + amount].map((value) =>
    clamp(scale.y(value), scale.area.top, scale.bottom),
  )
  const release = (): void => {
    grab.current = undefined
    hold(undefined)
  }
  return (
    <>
      <path class="gb-drift-stem" d={`M${x} ${from}V${to}`} />
      <g
        class="gb-drift-handle"
        transform={`translate(${x} ${to})`}
        onPointerDown={(event) => {
          event.stopPropagation()
          event.preventDefault()
          event.currentTarget.setPointerCapture(event.pointerId)
          grab.current = { y: event.clientY, amount }
          hold(scale.levels)
        }}
        onPointerMove={(event) => {
          if (!grab.current) return
          const rise = (grab.current.y - event.clientY) * scale.valuePerPixel
          const text = String(roundValue(grab.current.amount + rise, scale.valuePerPixel))
          updateForm(view, { ...form, parts: [{ ...part, fields: [[text]] }] })
        }}
        onPointerUp={release}
        onPointerCancel={release}
      >
        <circle r={9} />
        <path d="M-3-2l3-3 3 3M-3 2l3 3 3-3" />
      </g>
    </>
  )
}
