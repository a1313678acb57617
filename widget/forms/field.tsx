import type { JSX } from 'preact'
import {
  comparator,
  type Parameter,
  type ParameterKind,
  unit,
} from '../../kernel/engine/operations/parameters'
import type { FieldProps } from './field-types'
import { ChoicesField, TextsField } from './list-fields'
import { QartodField } from './qartod-field'
import { LimitsField, VisitsField } from './visit-fields'

const TIME_FORMAT = 'YYYY-MM-DD hh:mm'
const LIST_HINTS: Partial<Record<ParameterKind, string>> = {
  values: 'One value a line',
  indices: 'One index a line',
  times: `One time a line, as ${TIME_FORMAT}`,
  points: `One point a line, as ${TIME_FORMAT}, value`,
  json: 'JSON',
}

/** The controls for one parameter, chosen by its kind. */
export function Field(props: FieldProps): JSX.Element {
  const { parameter, texts, invalid, onChange } = props
  const { kind, label } = parameter
  const bind = (k: number, name: string): object => ({
    'aria-label': name,
    'aria-invalid': invalid,
    value: texts[k],
    onInput: (event: Event) => onChange(texts.with(k, (event.currentTarget as HTMLInputElement).value)),
  })
  const number = (k: number, name: string): JSX.Element => (
    <input
      class="gb-input-number"
      autocomplete="off"
      placeholder={kind === 'duration' && parameter.optional ? 'optional' : undefined}
      {...bind(k, name)}
    />
  )
  const time = (k: number, name: string): JSX.Element => (
    <input class="gb-input-time" placeholder={TIME_FORMAT} autocomplete="off" {...bind(k, name)} />
  )
  const choice = (k: number, name: string, { choices, optional, name: of }: Parameter): JSX.Element => (
    <select {...bind(k, name)}>
      {optional && <option value="" />}
      {choices?.map(({ value, label }) => (
        <option key={value} value={value}>
          {of === unit.name ? `${label}s` : label}
        </option>
      ))}
    </select>
  )
  const checkbox = (
    <label class="gb-field">
      <input
        type="checkbox"
        checked={texts[0] === 'on'}
        onChange={(event) => onChange(texts.with(0, event.currentTarget.checked ? 'on' : ''))}
      />
      {label}
    </label>
  )

  const controls = (): JSX.Element => {
    switch (kind) {
      case 'number':
      case 'count':
        return number(0, label)
      case 'time':
        return time(0, label)
      case 'choice':
        return choice(0, label, parameter)
      case 'taken':
        return choice(0, label, { ...parameter, choices: props.others })
      case 'text':
        return <input {...bind(0, label)} />
      case 'texts':
        return <TextsField {...props} />
      case 'choices':
        return <ChoicesField {...props} />
      case 'limits':
        return <LimitsField {...props} />
      case 'duration':
        return (
          <>
            {number(0, label)}
            {choice(1, `${label}, unit`, unit)}
          </>
        )
      case 'comparisons':
        return (
          <>
            {texts.map(
              (_, k) =>
                k % 2 === 0 && (
                  <span key={k} class="gb-field">
                    {k > 0 && 'or'}
                    {choice(k, `Comparison ${k / 2 + 1}`, comparator)}
                    {number(k + 1, `Limit ${k / 2 + 1}`)}
                  </span>
                ),
            )}
          </>
        )
      default:
        return (
          <textarea
            rows={3}
            placeholder={LIST_HINTS[kind]}
            title={LIST_HINTS[kind]}
            spellcheck={false}
            {...bind(0, label)}
          />
        )
    }
  }

  if (kind === 'boolean') return checkbox
  if (kind === 'qartod') return <QartodField {...props} />
  if (kind === 'visits') return <VisitsField {...props} />
  if (kind === 'range')
    return (
      <span class="gb-field">
        {checkbox}
        {texts[0] && (
          <>
            {time(1, 'From')} and {time(2, 'To')}
          </>
        )}
      </span>
    )
  // These read as part of the sentence that the fields around them make.
  const speaksForItself =
    kind === 'comparisons' || ['unit', 'comparator', 'operator'].includes(parameter.name)
  return (
    <span class={`gb-field${kind in LIST_HINTS ? ' gb-field-wide' : ''}`}>
      {!speaksForItself && <span aria-hidden="true">{label}</span>}
      {controls()}
    </span>
  )
}
