/** Offers text to the user as a file. */
export function downloadText(name: string, text: string): void {
  const link = document.createElement('a')
  link.href = URL.createObjectURL(new Blob([text], { type: 'application/json' }))
  link.download = name
  link.click()
  // Some browsers read the address only after asking where to save.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
}

/** Asks the user for a JSON file. Resolves to undefined if they cancel. */
export function chooseFile(): Promise<File | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept: '.json' })
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(input.files?.[0])
    input.click()
  })
}
