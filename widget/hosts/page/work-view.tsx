import type { JSX } from 'preact'
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks'
import { counted } from '../../../kernel/engine/wording'
import { withZipsOpened } from '../../client/script-zips'
import { Button } from '../../controls/button'
import { Menu } from '../../controls/menu'
import { useStore } from '../../controls/use-store'
import { mountEditor } from '../../mount'
import { About } from './about'
import { downloadData, downloadPage } from './downloads'
import { isScriptFile } from './dropped-files'
import { useFileDrops } from './file-drops'
import type { OpenWork } from './open-work'

const DATA_FORMATS = { csv: 'CSV', xlsx: 'Excel workbook', parquet: 'Parquet' } as const

function statusOf({ hasNewEdits, isKept }: OpenWork): { state: string; text: string } {
  if (!hasNewEdits) return { state: 'saved', text: '' }
  return isKept
    ? { state: 'waiting', text: 'Edits not downloaded yet. Only this browser has them.' }
    : { state: 'failed', text: 'Download your edits: this browser cannot keep them.' }
}

/** The editor, under a bar for what a notebook would otherwise do. */
export function WorkView(props: { work: OpenWork; isCarried: boolean; startOver(): void }): JSX.Element {
  const { work, isCarried, startOver } = props
  const { client, contents } = work
  const { author } = useStore(work)
  const element = useRef<HTMLDivElement>(null)
  const status = statusOf(work)

  useLayoutEffect(() => mountEditor(element.current!, client, { fill: true }), [client])
  useEffect(() => {
    const ask = (event: Event): void => void (work.hasNewEdits && event.preventDefault())
    addEventListener('beforeunload', ask)
    return () => removeEventListener('beforeunload', ask)
  }, [work])
  useFileDrops((dropped) =>
    client.attempt(async () => {
      const files = await withZipsOpened(dropped)
      for (const file of files)
        if (!(await isScriptFile(file)))
          throw new Error(
            `${file.name} is not a QC script. ${isCarried ? 'This page has its own data.' : 'To open other data, press Close first.'}`,
          )
      await client.importFiles(files)
    }),
  )

  return (
    <>
      <header class="gb-editor gb-page-bar">
        <h1 title={contents.title}>{contents.title}</h1>
        <span class="gb-page-status" role="status" data-state={status.state} title={status.text}>
          {status.text}
        </span>
        <label>
          Your name{' '}
          <input
            name="author"
            placeholder="For your edits"
            value={author}
            onInput={({ currentTarget }) => work.setAuthor(currentTarget.value)}
          />
        </label>
        <Menu
          label="Download"
          hint="Take your work out of this page"
          opens="down"
          items={[
            {
              label: contents.scripts.length > 1 ? 'Scripts, in a zip' : 'Script',
              choose: () => client.attempt(() => work.downloadScripts()),
            },
            { label: 'This page, with your changes', choose: () => client.attempt(() => downloadPage(work)) },
            ...Object.entries(DATA_FORMATS).map(([format, name]) => ({
              label: `Clean data as ${name}`,
              choose: () => client.attempt(() => downloadData(work, format as keyof typeof DATA_FORMATS)),
            })),
          ]}
        />
        <Button
          label={isCarried ? 'Start over' : 'Close'}
          hint={
            isCarried
              ? 'Go back to the steps that this file came with'
              : 'Put this data away, and open other files'
          }
          onPress={startOver}
        />
        <About />
        {contents.warnings.length > 0 && (
          <details>
            <summary>{counted(contents.warnings.length, 'warning')} about this data</summary>
            {contents.warnings.map((warning) => (
              <p key={warning}>{warning}</p>
            ))}
          </details>
        )}
      </header>
      <main ref={element} class="gb-page-editor" />
    </>
  )
}
