import { type Command, Option } from 'commander'
import type { Dialect } from '../../engine/dialect'
import { type ReadFlags, withReadFlags } from '../read-flags'

export interface ReplayFlags extends ReadFlags {
  dialect?: Dialect
  window?: boolean
}

/** Gives a command that replays a script its options. The script supplies what they leave out. */
export function withReplayFlags(command: Command): Command {
  return withReadFlags(command)
    .addOption(
      new Option('--dialect <name>', "whose arithmetic to use (default: the script's)").choices([
        'default',
        'qc-utils',
      ]),
    )
    .option('--window', "work only on the script's span of time, as HydroServer does")
}
