/** Offers a file to the user. */
export function download(name: string, pieces: (string | Uint8Array)[]): void {
  const link = document.createElement('a')
  // With a type that it knows, a browser may show the file, or change the end of its name.
  link.href = URL.createObjectURL(new Blob(pieces as BlobPart[], { type: 'application/octet-stream' }))
  link.download = name
  link.click()
  // Some browsers read the address only after asking where to save.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
}

/** Asks the user for files whose names end in `accept`. Resolves to none if they cancel. */
export function chooseFiles(accept = ''): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true, accept })
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])])
    input.click()
  })
}
