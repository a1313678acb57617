import type { JSX } from 'preact'
import { operationOf } from '../../kernel/engine/operations'
import type { Range } from '../../kernel/engine/operations/parameters'
import { readPart } from '../forms/form-part'
import type { OpenForm } from '../client/view-state'
import { clamp, type Scale } from './scale'

/** Shades the times that the form's date mask leaves out. */
export function Mask({
  form,
  zone,
  scale,
}: {
  form: OpenForm
  zone: string
  scale: Scale
}): JSX.Element | null {
  const [part] = form.parts
  const place = part && operationOf(part.method).parameters.findIndex(({ kind }) => kind === 'range')
  const range = part && (readPart(part, zone).args[place] as Range | null | undefined)
  if (!range) return null
  const { left, top, height } = scale.area
  const [from, to] = [range[0] ?? -Infinity, range[1] ?? Infinity].map((time) =>
    clamp(scale.x(time), left, scale.right),
  )
  return (
    <path
      class="gb-mask"
      d={`M${left} ${top}H${from}v${height}H${left}ZM${to} ${top}H${scale.right}v${height}H${to}Z`}
    />
  )
}
