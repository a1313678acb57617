import { stepName } from '../history/history'
import { markup, outputBlock } from '../markup'
import { counted, formatCount } from '../wording'
import type { ApplyScriptReport } from './apply'
import { showing, type Shown } from './showing'

const MOST_LINES = 20

export const showingReport = (report: ApplyScriptReport): ApplyScriptReport => showing(report, reportBundle)

/** "Applied 4 steps", or "Applied 2 of 4 steps; 2 failed". */
export function replaySummary({ applied, failed }: Pick<ApplyScriptReport, 'applied' | 'failed'>): string {
  return failed.length === 0
    ? `Applied ${counted(applied, 'step')}`
    : `Applied ${formatCount(applied)} of ${counted(applied + failed.length, 'step')}; ${formatCount(failed.length)} failed`
}

export function checksumSummary({ sourceMatches, resultMatches }: Partial<ApplyScriptReport>): string {
  const verdict = (what: string, matches: boolean | undefined): string[] =>
    matches === undefined ? [] : [`The ${what} ${matches ? 'matches' : 'differs from'} its checksum.`]
  const verdicts = [...verdict('source', sourceMatches), ...verdict('result', resultMatches)]
  return verdicts.join(' ') || 'The script has no checksums to compare.'
}

function reportBundle(report: ApplyScriptReport): Shown {
  const some = (lines: string[], name: string): string[] =>
    lines.length > MOST_LINES
      ? [
          ...lines.slice(0, MOST_LINES),
          `${formatCount(lines.length - MOST_LINES)} more are in report.${name}.`,
        ]
      : lines
  const failures = report.failed.map(
    ({ index, method, error }) => `${stepName(index, method)} failed. ${error}`,
  )
  const lines = [
    ...some(failures, 'failed'),
    ...some(report.warnings, 'warnings').map((warning) => `Warning: ${warning}`),
  ]
  const colour = failures.length > 0 ? '#d32f2f' : lines.length > 0 ? '#f57c00' : '#388e3c'
  const [summary, checksums] = [replaySummary(report), checksumSummary(report)]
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
