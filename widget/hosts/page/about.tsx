import type { JSX } from 'preact'
import { useRef, useState } from 'preact/hooks'
import { unpackText } from '../../../kernel/page/packed-text'
import { Button } from '../../controls/button'
import { program } from './this-page'

/** A button that shows the notices of the software inside the page. */
export function About(): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null)
  const [notices, setNotices] = useState('')
  async function show(): Promise<void> {
    setNotices(await unpackText(program.notices))
    dialog.current?.showModal()
  }
  return (
    <>
      <Button label="About" hint="The software in this page, and its licences" onPress={show} />
      <dialog ref={dialog} class="gb-about" aria-label="About">
        <Button label="Close" look="outlined" onPress={() => dialog.current?.close()} />
        <p>
          This file holds all of Gaugebook’s editor, and sends nothing anywhere. It includes this software:
        </p>
        <pre>{notices}</pre>
      </dialog>
    </>
  )
}
