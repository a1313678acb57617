import { printJson } from '../fetch/ask'
import type { ServiceFlags } from '../fetch/flags'

/** Prints a service's reply as it was sent. */
export const run = (ids: string[], flags: ServiceFlags): Promise<void> => printJson('raw', ids, flags)
