/** A page that is served over plain HTTP, as on some hubs, has no `navigator.clipboard`, and a frame may be denied it. */
export async function copyText(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text)
  } catch {
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text)
      event.preventDefault()
      event.stopImmediatePropagation()
    }
    addEventListener('copy', fill, true)
    const copied = document.execCommand('copy')
    removeEventListener('copy', fill, true)
    if (!copied) throw new Error('The browser does not let this page use the clipboard.')
  }
}
