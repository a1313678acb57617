import { printJson } from '../fetch/ask'
import type { ServiceFlags } from '../fetch/flags'

/** Prints what a service says of some series, without their observations. */
export const run = (ids: string[], flags: ServiceFlags): Promise<void> => printJson('describe', ids, flags)
