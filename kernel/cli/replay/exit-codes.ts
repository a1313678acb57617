/** Users' own CI depends on these numbers. 1 is the command line's usual failure, before any file is worked on. */
export const EXIT_CODES = { ok: 0, error: 2, 'step-failed': 3, 'check-failed': 4, 'in-doubt': 5 } as const

/** How the work on one file ended. */
export type Status = keyof typeof EXIT_CODES

/** The lowest code of any failure, which is that of the gravest. */
export function exitCodeOf(statuses: readonly Status[]): number {
  return (
    Object.values(EXIT_CODES).find((code) => code > 0 && statuses.some((s) => EXIT_CODES[s] === code)) ?? 0
  )
}

export const EXIT_HELP = `Exit codes (the lowest that applies):
  0  every step ran on every file
  1  nothing was done: a bad option, or a script that cannot be read
  2  a file could not be read, or its result could not be written
  3  a step failed
  4  with --check, a result does not have the script's checksum
  5  with --strict, a step is waiting or differs from what was saved, or the data was revised`
