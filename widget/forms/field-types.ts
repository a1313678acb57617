import type { Choice, Parameter } from '../../kernel/engine/operations/parameters'

export interface FieldProps {
  parameter: Parameter
  texts: string[]
  invalid: boolean
  /** The editor's other series, for a step that draws on one. */
  others?: readonly Choice[]
  onChange(texts: string[]): void
}

/** How one argument stands in a form: as the texts of its one or more controls. */
export interface FieldTexts {
  write(argument: never, zone: string): string[]
  /** What cannot be read is passed on as it is, for the operation's own check to name. */
  read(texts: string[]): unknown
}
