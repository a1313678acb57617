/**
 * Counts the tests in a vitest JSON report. A file that could not load or crashed counts as a failure,
 * and so does a run that failed with no test to blame, such as by an unhandled rejection.
 */
export function tally(report, succeeded) {
  const count = { passed: 0, failed: 0, skipped: 0 }
  for (const file of report?.testResults ?? []) {
    const failedBefore = count.failed
    for (const { status } of file.assertionResults) {
      if (status === 'passed') count.passed++
      else if (status === 'skipped' || status === 'todo') count.skipped++
      else count.failed++ // 'pending' is a test that was still running when its process died.
    }
    if (file.status === 'failed' && count.failed === failedBefore) count.failed++
  }
  if (!succeeded && count.failed === 0) count.failed++
  return count
}

export function summary(counts) {
  const sum = (key) => counts.reduce((total, count) => total + count[key], 0)
  return `${sum('passed')} passed, ${sum('failed')} failed${sum('skipped') ? `, ${sum('skipped')} skipped` : ''}`
}

/** The same for pytest's JUnit report, in which a file that could not load is an error. */
export function tallyPytest(xml, succeeded) {
  const cases = (xml ?? '').split('<testcase ').slice(1)
  const statusOf = (text) =>
    /<(failure|error)\b/.test(text) ? 'failed' : /<skipped\b/.test(text) ? 'skipped' : 'passed'
  const assertionResults = cases.map((text) => ({ status: statusOf(text) }))
  return tally({ testResults: [{ assertionResults }] }, succeeded)
}
