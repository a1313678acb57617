import type { JSX } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { zoneOf } from '../../../kernel/engine/time-zone'
import { counted, messageOf, withUnit } from '../../../kernel/engine/wording'
import { OptionNeeded } from '../../../kernel/files/option-needed'
import type { ReadSeriesOptions } from '../../../kernel/files/options'
import type { PageWork } from '../../../kernel/page/page-file'
import { formatSpan } from '../../../kernel/engine/time'
import { Button } from '../../controls/button'
import {
  type Dropped,
  optionsOfScripts,
  readVariables,
  type Variable,
  variableFor,
  workOf,
} from './dropped-files'
import { type Answers, labelOfChoice, optionsOf, questionText, TYPED_OPTIONS } from './read-questions'

type Reading =
  { variables: Variable[]; options: ReadSeriesOptions } | { problem: string; isQuestion: boolean }

const ZONES = [
  'UTC',
  ...Array.from(
    { length: 25 },
    (_, k) => `${k < 12 ? '-' : '+'}${String(Math.abs(k - 12)).padStart(2, '0')}:00`,
  ),
]

/** Asks for whatever the readers need to be told of the dropped files, and for the variables to open. */
export function ReadForm({
  dropped,
  open,
}: {
  dropped: Dropped
  open(work: PageWork): Promise<void>
}): JSX.Element {
  const [answers, setAnswers] = useState<Answers>({ chosen: {}, typed: {} })
  const [questions, setQuestions] = useState<Record<string, readonly unknown[]>>({})
  const [reading, setReading] = useState<Reading>()
  const [ticked, setTicked] = useState<Record<string, boolean>>({})
  const [problem, setProblem] = useState<string>()
  const ofScripts = optionsOfScripts(dropped.scripts)

  useEffect(() => {
    let isLatest = true
    setReading(undefined)
    setProblem(undefined)
    const read = async (): Promise<Reading> => {
      const options = { ...ofScripts, ...optionsOf(answers) }
      if (options.timeZone) zoneOf(options.timeZone)
      return { options, variables: await readVariables(dropped.data, options) }
    }
    void read()
      .catch((error: unknown): Reading => {
        const isQuestion =
          error instanceof OptionNeeded && error.choices.length > 0 && !(error.option in answers.chosen)
        if (isQuestion && isLatest) setQuestions((asked) => ({ ...asked, [error.option]: error.choices }))
        // The form takes the place of the advice to pass an option.
        return {
          isQuestion,
          problem: isQuestion ? error.message.replace(/ Pass [^]*/, '') : messageOf(error),
        }
      })
      .then((result) => isLatest && setReading(result))
    return () => void (isLatest = false)
  }, [dropped, answers])

  const found = reading && 'variables' in reading ? reading : undefined
  const variables = found?.variables ?? []
  const scripted = dropped.scripts.flatMap((script) => variableFor(script, variables) ?? [])
  const isTicked = (variable: Variable, k: number): boolean =>
    ticked[variable.series.name] ?? (scripted.length > 0 ? scripted.includes(variable) : k < 6)
  const chosen = variables.filter(isTicked)
  const needsZone = chosen.some(({ zoneAssumed }) => zoneAssumed)
  const warnings = [...new Set(chosen.flatMap(({ series }) => series.warnings))]
  const typed = (option: string, list?: string): JSX.Element => (
    <label key={option}>
      <span>{questionText(option)}</span>
      <input
        name={option}
        list={list}
        placeholder={String(ofScripts[option as keyof ReadSeriesOptions] ?? TYPED_OPTIONS[option].example)}
        defaultValue={answers.typed[option]}
        onChange={({ currentTarget: { value } }) =>
          setAnswers({ ...answers, typed: { ...answers.typed, [option]: value } })
        }
      />
    </label>
  )
  async function submit(): Promise<void> {
    try {
      if (found) await open(await workOf(dropped, chosen, found.options))
    } catch (error) {
      setProblem(messageOf(error))
    }
  }

  return (
    <div class="gb-read-form" aria-busy={!reading}>
      {Object.entries(questions).map(([option, choices]) => (
        <label key={option}>
          <span>{questionText(option)}</span>
          <select
            name={option}
            onChange={({ currentTarget: { selectedIndex } }) =>
              setAnswers({ ...answers, chosen: { ...answers.chosen, [option]: choices[selectedIndex - 1] } })
            }
          >
            <option disabled selected={!(option in answers.chosen)}>
              Choose…
            </option>
            {choices.map((choice, k) => (
              <option key={k}>{labelOfChoice(option, choice)}</option>
            ))}
          </select>
        </label>
      ))}
      {typed('timeZone', 'zones')}
      <datalist id="zones">
        {[...ZONES, ...Intl.supportedValuesOf('timeZone')].map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
      <details>
        <summary>More options</summary>
        {Object.keys(TYPED_OPTIONS).flatMap((option) => (option === 'timeZone' ? [] : typed(option)))}
      </details>
      {!reading && <p role="status">Reading…</p>}
      {reading && 'problem' in reading && (
        <p role="alert" class="gb-page-note" data-level={reading.isQuestion ? 'info' : 'error'}>
          {reading.problem}
        </p>
      )}
      {found && (
        <fieldset>
          <legend>Variables</legend>
          {variables.map((variable, k) => {
            const { name, unit, timeZone, data } = variable.series
            const { length, 0: first, [length - 1]: last } = data.datetimes
            return (
              <label key={name} class="gb-variable">
                <input
                  type="checkbox"
                  checked={isTicked(variable, k)}
                  onChange={({ currentTarget }) => setTicked({ ...ticked, [name]: currentTarget.checked })}
                />
                {withUnit(name, unit)}
                <span class="gb-quiet">
                  {counted(length)}
                  {length > 0 && `, ${formatSpan(first, last, timeZone)}`}
                </span>
              </label>
            )
          })}
        </fieldset>
      )}
      {needsZone ? (
        <p role="alert" class="gb-page-note" data-level="info">
          The file does not say which clock it keeps. Give its time zone above: a fixed offset such as -07:00
          if the logger ignores daylight saving, or UTC if you do not know.
        </p>
      ) : (
        warnings.map((warning) => (
          <p key={warning} class="gb-page-note" data-level="warning">
            {warning}
          </p>
        ))
      )}
      {problem && (
        <p role="alert" class="gb-page-note" data-level="error">
          {problem}
        </p>
      )}
      <Button label="Open" look="primary" disabled={chosen.length === 0 || needsZone} onPress={submit} />
    </div>
  )
}
