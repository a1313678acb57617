import type { JSX } from 'preact'
import { useEffect, useState } from 'preact/hooks'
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
import { type Answers, FIELDS, inForm, labelOfChoice, optionsOf } from './read-questions'

type Reading =
  { variables: Variable[]; options: ReadSeriesOptions } | { problem: string; isQuestion: boolean }

const ZONES = [
  'UTC',
  ...Array.from(
    { length: 25 },
    (_, k) => `${k < 12 ? '-' : '+'}${String(Math.abs(k - 12)).padStart(2, '0')}:00`,
  ),
]

interface OptionFieldProps {
  option: string
  /** The values that a reader offered, if it asked. */
  offered?: readonly unknown[]
  /** What a dropped script's author used. */
  ofScripts: unknown
  answer: Answers[string] | undefined
  onAnswer(answer: Answers[string]): void
}

/** A list if the option's values are known, and otherwise a box to type in. */
function OptionField({ option, offered, ofScripts, answer, onAnswer }: OptionFieldProps): JSX.Element {
  const { label, example, choices: always } = FIELDS[option]
  const choices = offered?.length ? offered : always
  const usual = ofScripts === undefined ? undefined : labelOfChoice(option, ofScripts)
  return (
    <label>
      <span>{label}</span>
      {choices ? (
        <select
          name={option}
          onChange={({ currentTarget }) => onAnswer({ picked: choices[currentTarget.selectedIndex - 1] })}
        >
          {[undefined, ...choices].map((choice, k) => (
            <option key={k} selected={choice === (answer && 'picked' in answer ? answer.picked : undefined)}>
              {k > 0 ? labelOfChoice(option, choice) : offered ? 'Choose…' : (usual ?? 'As usual')}
            </option>
          ))}
        </select>
      ) : (
        <input
          name={option}
          list={option === 'timeZone' ? 'zones' : undefined}
          placeholder={usual ?? example}
          defaultValue={answer && 'typed' in answer ? answer.typed : undefined}
          onChange={({ currentTarget }) => onAnswer({ typed: currentTarget.value })}
        />
      )}
    </label>
  )
}

/** Asks for whatever the readers need to be told of the dropped files, and for the variables to open. */
export function ReadForm({
  dropped,
  open,
}: {
  dropped: Dropped
  open(work: PageWork): Promise<void>
}): JSX.Element {
  const [answers, setAnswers] = useState<Answers>({})
  /** The options that a reader has asked for, with the values that it offered. */
  const [questions, setQuestions] = useState<Record<string, readonly unknown[]>>({})
  const [reading, setReading] = useState<Reading>()
  const [ticked, setTicked] = useState<Record<string, boolean>>({})
  const [problem, setProblem] = useState<string>()
  const ofScripts = optionsOfScripts(dropped.scripts)

  useEffect(() => {
    let isLatest = true
    let options: ReadSeriesOptions = {}
    setReading(undefined)
    setProblem(undefined)
    const read = async (): Promise<Reading> => {
      options = { ...ofScripts, ...optionsOf(answers) }
      return { options, variables: await readVariables(dropped.data, options) }
    }
    void read()
      .catch((error: unknown): Reading => {
        if (!(error instanceof OptionNeeded)) return { isQuestion: false, problem: inForm(messageOf(error)) }
        const { option, message } = error
        // The rows of one site may still hold several variables.
        const choices = error.choices.map((choice) =>
          option === 'where' ? { ...options.where, ...(choice as object) } : choice,
        )
        if (isLatest && (choices.length > 0 || !(option in questions)))
          setQuestions((asked) => ({ ...asked, [option]: choices }))
        // A list takes the place of the advice to pass one of its values.
        const advice = / (Pass|To read one, pass) [^]*/
        return {
          isQuestion: true,
          problem: inForm(choices.length > 0 ? message.replace(advice, '') : message),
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
  const warnings = [...new Set(chosen.flatMap(({ series }) => series.warnings.map(inForm)))]
  const field = (option: string): JSX.Element => (
    <OptionField
      key={option}
      option={option}
      offered={option === 'timeZone' ? undefined : questions[option]}
      ofScripts={ofScripts[option as keyof ReadSeriesOptions]}
      answer={answers[option]}
      onAnswer={(answer) => setAnswers({ ...answers, [option]: answer })}
    />
  )
  const asked = new Set(['timeZone', ...Object.keys(questions)])
  async function submit(): Promise<void> {
    try {
      if (found) await open(await workOf(dropped, chosen, found.options))
    } catch (error) {
      setProblem(messageOf(error))
    }
  }

  return (
    <div class="gb-read-form" aria-busy={!reading}>
      {[...asked].map(field)}
      <datalist id="zones">
        {[...ZONES, ...Intl.supportedValuesOf('timeZone')].map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
      <details>
        <summary>More options</summary>
        {Object.keys(FIELDS).flatMap((option) => (asked.has(option) ? [] : field(option)))}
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
