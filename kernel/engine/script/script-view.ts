/** How a script looks: the same in a cell's output and in JupyterLab's viewer. Styles are inline, to outlast sanitisers. */
import { groupSteps } from '../history/numbering'
import { type Content, markup, outputBlock } from '../markup'
import { counted, formatCount, withUnit } from '../wording'
import { checkScript } from './check'
import type { QcScript } from './format'
import { handEditWarnings } from './hand-edits'
import { factsOf, outlineStep, type StepOutline, zoneOfScript } from './outline'
import { showing, type Shown } from './showing'
import { formatScript } from './text'

/** These keep a notebook small. */
const MOST_STEPS_IN_A_CELL = 100
const MOST_JSON_CHARACTERS = 50_000

const CELL = 'text-align:left;vertical-align:top;padding:3px 8px;max-width:none'
const QUIET = 'opacity:0.72'

export const showingScript = (script: QcScript): QcScript =>
  // Checked again, because its owner may have changed it since.
  showing(script, () => scriptBundle(checkScript(script), MOST_STEPS_IN_A_CELL), formatScript)

/** A checked script as a readable history, of at most `mostSteps` steps. */
export function scriptBundle(script: QcScript, mostSteps: number): Shown {
  const { operations, gaugebook } = script
  const zone = zoneOfScript(script)
  const groups = groupSteps(operations)
  const steps = groups.slice(0, mostSteps).map((step, k) => outlineStep(script, step, k + 1, zone))
  const series = gaugebook?.name && ` for ${withUnit(gaugebook.name, gaugebook.unit)}`
  const title = `QC script${series ?? ''}: ${counted(groups.length, 'step')}`
  const facts = factsOf(script)
  const remarks = handEditWarnings(operations)
    .slice(0, mostSteps)
    .map((warning) => `Warning: ${warning}`)
  if (groups.length > mostSteps)
    remarks.unshift(`${formatCount(groups.length - mostSteps)} more steps are not shown.`)
  const json = formatScript(script)
  const heads = ['Step', 'What it did', 'Note', 'By', 'When']
  return {
    'text/html': outputBlock(
      markup`<div class="gb-script"><div><strong>${title}</strong></div>${[
        facts.map(([label, text]) => markup`<div><span style="${QUIET}">${label}:</span> ${text}</div>`),
        steps.length > 0 &&
          markup`<table style="margin:8px 0;table-layout:auto"><thead><tr>${heads.map(
            (head) => markup`<th style="${CELL}">${head}</th>`,
          )}</tr></thead><tbody>${steps.map(rowOf)}</tbody></table>`,
        remarks.map((remark) => markup`<div>${remark}</div>`),
        json.length <= MOST_JSON_CHARACTERS &&
          markup`<details><summary>JSON</summary><pre style="white-space:pre-wrap">${json}</pre></details>`,
      ]}</div>`,
    ),
    'text/plain': [title, ...facts.map((fact) => fact.join(': ')), ...steps.map(lineOf), ...remarks].join(
      '\n',
    ),
  }
}

function rowOf({ number, method, isFilter, sentence, details, note, by, when, error }: StepOutline): Content {
  return markup`<tr><td style="${CELL}">${number}</td><td style="${CELL}" title="${method}">${[
    isFilter ? sentence : markup`<strong>${sentence}</strong>`,
    details && markup`<div style="${QUIET}">${details}</div>`,
    error !== undefined && markup`<div style="color:#e53935"><strong>Failed.</strong> ${error}</div>`,
  ]}</td><td style="${CELL};white-space:pre-wrap">${note}</td><td style="${CELL}">${by}</td><td style="${CELL};white-space:nowrap">${when}</td></tr>`
}

function lineOf({ number, method, sentence, details, note, by, error }: StepOutline): string {
  return [
    `${number}. ${method}: ${sentence}`,
    details && ` (${details})`,
    by && `, ${by}`,
    note && `. Note: ${note}`,
    error !== undefined && `. Failed. ${error}`,
  ]
    .filter(Boolean)
    .join('')
}
