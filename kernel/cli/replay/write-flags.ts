import type { Command } from 'commander'
import type { ExportOptions } from '../../files/writers/series-table'

export interface WriteFlags extends Omit<ExportOptions, 'decimals'> {
  decimals?: string
}

/** Gives a command the options of `writeSeries` that decide what a result holds. */
export function withWriteFlags(command: Command): Command {
  return command
    .option('--decimals <number>', "round to this many, or 'raw' for the sensor's own, or 'exact'")
    .option('--verdict', 'add the verdict as a word')
    .option('--qartod', 'add the verdict as a QARTOD flag')
    .option('--blank', 'leave rejected and missing values empty')
    .option('--audit', 'write deleted points too, and what happened to each point')
}

export function writeOptions({ decimals, verdict, qartod, blank, audit }: WriteFlags): ExportOptions {
  const rest = { verdict, qartod, blank, audit }
  if (decimals === undefined || decimals === 'raw' || decimals === 'exact') return { ...rest, decimals }
  if (/^(\d|1[0-5])$/.test(decimals)) return { ...rest, decimals: Number(decimals) }
  throw new Error(`--decimals must be a whole number from 0 to 15, raw or exact, not "${decimals}".`)
}
