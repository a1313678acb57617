import { type UnzipFileInfo, unzipSync, zipSync } from 'fflate'
import { messageOf } from '../../kernel/engine/wording'

/** Two variables' scripts may have one name, as those of "a/b" and "a b" do, and both must be in the zip. */
export function zipOfScripts(scripts: readonly { name: string; text: string }[]): Uint8Array {
  const taken = new Set<string>()
  const files = scripts.map(({ name, text }) => {
    let free = name
    for (let copy = 2; taken.has(free.toLowerCase()); copy++)
      free = name.replace(/(\.qc)?(\.json)?$/i, `-${copy}$&`)
    taken.add(free.toLowerCase())
    return [free, new TextEncoder().encode(text)]
  })
  return zipSync(Object.fromEntries(files))
}

/** Far more than a station's scripts take, and little enough to unpack at once. */
const MOST_BYTES = 100 * 2 ** 20

/** Neither a folder, nor one of the files that macOS adds, whose names start with a dot. */
const isFile = ({ name }: { name: string }): boolean => /(^|\/)[^./][^/]*$/.test(name)

async function scriptsIn(zip: File): Promise<File[] | undefined> {
  if (!/\.zip$/i.test(zip.name) || zip.size > MOST_BYTES) return undefined
  const packed = new Uint8Array(await zip.arrayBuffer())
  const listed: UnzipFileInfo[] = []
  unzipSync(packed, { filter: (entry) => isFile(entry) && !listed.push(entry) })
  if (listed.length === 0 || !listed.every(({ name }) => /\.json$/i.test(name))) return undefined
  if (listed.reduce((bytes, { originalSize }) => bytes + originalSize, 0) > MOST_BYTES)
    throw new Error('It holds too much for scripts.')
  return Object.entries(unzipSync(packed, { filter: isFile })).map(
    ([name, bytes]) => new File([bytes as BlobPart], name.replace(/.*\//, '')),
  )
}

/** Puts the scripts of a zip, such as a station's page gives, in its place. A zip that holds anything else stays. */
export async function withZipsOpened(files: readonly File[]): Promise<File[]> {
  const opened: File[] = []
  for (const file of files)
    try {
      opened.push(...((await scriptsIn(file)) ?? [file]))
    } catch (cause) {
      throw new Error(`${file.name} could not be unpacked: ${messageOf(cause)}`, { cause })
    }
  return opened
}
