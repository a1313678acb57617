import fs from 'node:fs'
import { checksumSummary } from '../../engine/script/report-view'
import { counted, formatCount } from '../../engine/wording'
import type { Outcome } from './apply-to-file'
import type { Status } from './exit-codes'
import type { Job } from './outputs'

/** Scripts and data come from other people, and must not be able to drive the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD')

export const remarksOn = ({ doubts = [], warnings = [] }: Pick<Outcome, 'doubts' | 'warnings'>): string[] => [
  ...doubts.map(({ message }) => message),
  ...warnings
    .filter((text) => doubts.every(({ message }) => message !== text))
    .map((text) => `Warning: ${text}`),
]

/** A line for the file, and an indented one for each thing to know. */
export function describeOutcome(outcome: Outcome, job: Job): string {
  const { input, output, status, error, summary, doubts = [] } = outcome
  const verdict = error === undefined ? `${summary}. ${checksumSummary(outcome)}` : ''
  const lines = [
    `${status !== 'ok' ? 'FAILED' : doubts.length > 0 ? 'IN DOUBT' : 'ok'} ${input}${output === null ? '' : ` -> ${output}`}${verdict && `: ${verdict}`}`,
    ...(error === undefined ? [] : [error]),
    ...remarksOn(outcome),
  ]
  if (job.output !== undefined && output === null) {
    if (status !== 'error') lines.push('Nothing was written. Pass --write-anyway to have this result.')
    if (fs.existsSync(job.output)) lines.push(`${job.output} is from an earlier run.`)
  }
  return printable(lines.join('\n    '))
}

const FAILURES: Record<Exclude<Status, 'ok'>, string> = {
  error: 'could not be read or written',
  'step-failed': 'with a failed step',
  'check-failed': 'failed the check',
  'in-doubt': 'in doubt',
}

/** "3 files: 2 ok, 1 with a failed step." */
export function describeBatch(outcomes: readonly Outcome[], noun = 'file'): string {
  const statuses = outcomes.map(({ status, doubts }) =>
    status === 'ok' && doubts?.length ? 'in-doubt' : status,
  )
  const counts = Object.entries({ ok: 'ok', ...FAILURES }).flatMap(([status, words]) => {
    const count = statuses.filter((other) => other === status).length
    return count > 0 ? `${formatCount(count)} ${words}` : []
  })
  return `${counted(statuses.length, noun)}: ${counts.join(', ')}.`
}
