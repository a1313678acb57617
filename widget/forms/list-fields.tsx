import type { JSX } from 'preact'
import type { FieldProps } from './field-types'

/** A box for each text, and always an empty one for the next. */
export function TextsField({ parameter, texts, invalid, onChange }: FieldProps): JSX.Element {
  const boxes = texts.at(-1) === '' ? texts : [...texts, '']
  return (
    <>
      {boxes.map((text, k) => (
        <input
          key={k}
          size={14}
          aria-label={`${parameter.label} ${k + 1}`}
          aria-invalid={invalid}
          placeholder={k > 0 ? 'another' : parameter.optional ? 'any' : undefined}
          value={text}
          onInput={(event) => onChange(boxes.with(k, event.currentTarget.value))}
        />
      ))}
    </>
  )
}

/** A checkbox for each choice. The texts are the values that are ticked. */
export function ChoicesField({ parameter, texts, onChange }: FieldProps): JSX.Element {
  return (
    <>
      {parameter.choices!.map(({ value, label }) => (
        <label key={value} class="gb-field">
          <input
            type="checkbox"
            checked={texts.includes(value)}
            onChange={(event) =>
              onChange(
                event.currentTarget.checked ? [...texts, value] : texts.filter((text) => text !== value),
              )
            }
          />
          {label}
        </label>
      ))}
    </>
  )
}
