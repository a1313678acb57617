import type { JSX } from 'preact'
import { useState } from 'preact/hooks'
import creek from '../../../examples/data/simulated-creek.csv'
import { messageOf } from '../../../kernel/engine/wording'
import { formatBytes } from '../../../kernel/files/limits'
import { PAGE_LIMITS } from '../../../kernel/page/page-data'
import type { PageWork } from '../../../kernel/page/page-file'
import { chooseFiles } from '../../client/browser-files'
import { Button } from '../../controls/button'
import { About } from './about'
import { type Dropped, readVariables, withFiles, workOf } from './dropped-files'
import { useFileDrops } from './file-drops'
import { ReadForm } from './read-form'

const NOTHING: Dropped = { data: [], scripts: [] }
const CREEK_UNITS: Record<string, string> = { temp: '°C', cond: 'µS/cm', do: 'mg/L', stage: 'm' }

async function simulatedCreek(): Promise<PageWork> {
  const [data, options] = [[new File([creek], 'simulated-creek.csv')], { timeZone: '-07:00' }]
  const variables = await readVariables(data, options)
  for (const { series } of variables) series.unit = CREEK_UNITS[series.name]
  return workOf({ data, scripts: [] }, variables, options)
}

/** What a page with no data shows. */
export function StartScreen(props: {
  open(work: PageWork): Promise<void>
  firstProblem?: string
}): JSX.Element {
  const [dropped, setDropped] = useState(NOTHING)
  const [problem, setProblem] = useState(props.firstProblem)
  const attempt = (work: Promise<unknown>): void => {
    setProblem(undefined)
    work.catch((error: unknown) => setProblem(messageOf(error)))
  }
  const take = (files: File[]): void => attempt(withFiles(dropped, files).then(setDropped))
  const isOver = useFileDrops(take)
  const names = [...dropped.data, ...dropped.scripts].map(({ name }) => name)

  return (
    <main class="gb-editor gb-start">
      <h1>Gaugebook</h1>
      <p>Check and fix a water time series with the mouse. Your files stay on this computer.</p>
      <div class="gb-drop" data-over={isOver}>
        {names.length > 0 ? (
          <b>{names.join(', ')}</b>
        ) : (
          <b>Drop data files here, and their QC scripts if you have any</b>
        )}
        <span class="gb-quiet">
          {dropped.data.length === 0 && names.length > 0
            ? 'Now drop the data that these scripts are for.'
            : `Text such as CSV, Excel workbooks or Parquet, up to ${formatBytes(PAGE_LIMITS.fileBytes)}. Downloads of one site are joined.`}
        </span>
        <div>
          <Button
            label="Choose files…"
            look={names.length > 0 ? 'outlined' : 'primary'}
            onPress={() => attempt(chooseFiles().then(take))}
          />{' '}
          {names.length > 0 ? (
            <Button label="Clear" look="outlined" onPress={() => setDropped(NOTHING)} />
          ) : (
            <Button
              label="Try a simulated creek"
              look="outlined"
              onPress={() => attempt(simulatedCreek().then(props.open))}
            />
          )}
        </div>
      </div>
      {problem && (
        <p role="alert" class="gb-page-note" data-level="error">
          {problem}
        </p>
      )}
      {dropped.data.length > 0 && <ReadForm dropped={dropped} open={props.open} />}
      <footer>
        <About />
      </footer>
    </main>
  )
}
