import type { JSX } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { newStepId } from '../../../kernel/engine/history/step'
import { messageOf } from '../../../kernel/engine/wording'
import type { PageWork } from '../../../kernel/page/page-file'
import { forgetWork, keepDropped, keptDropped } from './browser-storage'
import { OpenWork } from './open-work'
import { StartScreen } from './start-screen'
import { carriedWork } from './this-page'
import { WorkView } from './work-view'

/** The key of the work that the file itself carries. */
const CARRIED = 'carried'

/** What the file carries, or else what was dropped on it before a reload. */
async function openKept(): Promise<OpenWork | undefined> {
  const carried = await carriedWork()
  if (carried) return OpenWork.open(carried, CARRIED, true)
  const dropped = await keptDropped()
  return dropped && OpenWork.open(dropped, dropped.key, true)
}

export function App(): JSX.Element {
  const [shown, setShown] = useState<{ work?: OpenWork; problem?: string }>()
  const load = (): Promise<void> =>
    openKept().then(
      (work) => setShown({ work }),
      (error: unknown) => setShown({ problem: `This page's data could not be opened. ${messageOf(error)}` }),
    )
  useEffect(() => void load(), [])

  async function openDropped(work: PageWork): Promise<void> {
    const key = newStepId()
    const opened = await OpenWork.open(work, key, await keepDropped({ ...work, key }))
    setShown({ work: opened })
  }

  async function startOver(work: OpenWork): Promise<void> {
    if (work.hasNewEdits && !confirm('Discard your edits? They have not been downloaded.')) return
    setShown(undefined)
    work.close()
    await forgetWork(work.key)
    await load()
  }

  if (!shown) return <p class="gb-editor gb-start">Opening…</p>
  const { work, problem } = shown
  if (!work) return <StartScreen open={openDropped} firstProblem={problem} />
  return <WorkView work={work} isCarried={work.key === CARRIED} startOver={() => startOver(work)} />
}
