import type { ReplayReport } from '../history/history'
import { groupSteps, stepNamer, stepNumbers } from '../history/numbering'
import { markup, outputBlock } from '../markup'
import { counted, formatCount } from '../wording'
import type { QcScriptOperation } from './format'
import { showing, type Shown } from './showing'

const MOST_LINES = 20

type Checksums = { sourceMatches?: boolean; resultMatches?: boolean }
type Replayed = readonly Pick<QcScriptOperation, 'method'>[]

export const showingReport = <Report extends ReplayReport & Checksums>(
  report: Report,
  replayed: Replayed,
): Report => showing(report, () => reportBundle(report, replayed))

/** A sentence for each step that failed. An edit fails with its filter, and the filter has the reason. */
export function failuresIn({ failed }: Pick<ReplayReport, 'failed'>, replayed: Replayed): string[] {
  const [numbers, nameOf] = [stepNumbers(replayed), stepNamer(replayed)]
  return failed
    .filter(({ index }, k) => k === 0 || numbers[index] !== numbers[failed[k - 1].index])
    .map(({ index, error }) => `${nameOf(index)} failed. ${error}`)
}

/** "Applied 4 steps", or "Applied 2 of 4 steps; 2 failed". */
export function replaySummary(report: Pick<ReplayReport, 'failed'>, replayed: Replayed): string {
  const [steps, failed] = [groupSteps(replayed).length, failuresIn(report, replayed).length]
  return failed === 0
    ? `Applied ${counted(steps, 'step')}`
    : `Applied ${formatCount(steps - failed)} of ${counted(steps, 'step')}; ${formatCount(failed)} failed`
}

export function checksumSummary({ sourceMatches, resultMatches }: Checksums): string {
  const verdict = (what: string, matches: boolean | undefined): string[] =>
    matches === undefined ? [] : [`The ${what} ${matches ? 'matches' : 'differs from'} its checksum.`]
  const verdicts = [...verdict('source', sourceMatches), ...verdict('result', resultMatches)]
  return verdicts.join(' ') || 'The script has no checksums to compare.'
}

function reportBundle(report: ReplayReport & Checksums, replayed: Replayed): Shown {
  const some = (lines: string[], name: string): string[] =>
    lines.length > MOST_LINES
      ? [
          ...lines.slice(0, MOST_LINES),
          `${formatCount(lines.length - MOST_LINES)} more are in report.${name}.`,
        ]
      : lines
  const failures = failuresIn(report, replayed)
  const lines = [
    ...some(failures, 'failed'),
    ...some(report.warnings, 'warnings').map((warning) => `Warning: ${warning}`),
  ]
  const colour = failures.length > 0 ? '#d32f2f' : lines.length > 0 ? '#f57c00' : '#388e3c'
  const [summary, checksums] = [replaySummary(report, replayed), checksumSummary(report)]
  return {
    'text/html': outputBlock(
      markup`<div style="border-left:4px solid ${colour};padding:2px 10px"><strong>${summary}.</strong> ${checksums}${
        lines.length > 0 &&
        markup`<ul style="margin:4px 0">${lines.map((line) => markup`<li>${line}</li>`)}</ul>`
      }</div>`,
    ),
    'text/plain': [`${summary}. ${checksums}`, ...lines].join('\n'),
  }
}
