/** A read that an option would settle. A form can offer the choices, and try again with the one that is picked. */
export class OptionNeeded extends Error {
  constructor(
    message: string,
    /** The option's name, such as 'column' or 'dayFirst'. */
    readonly option: string,
    /** The values that it may take. Empty where the user has to type one. */
    readonly choices: readonly unknown[] = [],
  ) {
    super(message)
  }
}
