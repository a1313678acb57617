/** What the file that is running carries. */
import { unpackText } from '../../../kernel/page/packed-text'
import { type PageProgram, type PageWork, PROGRAM_FILES } from '../../../kernel/page/page-file'

const part = (id: string): string | undefined =>
  document.querySelector(`body > script#${id}`)?.textContent ?? undefined

/** No two written pages share one, so the edits that a browser keeps for one never show in another. */
export const pageId = document.documentElement.dataset.id!

export const program = Object.fromEntries(
  Object.keys(PROGRAM_FILES).map((id) => [id, part(id)]),
) as PageProgram

export async function carriedWork(): Promise<PageWork | undefined> {
  const [work, data] = [part('work'), part('data')]
  return work && data ? { ...JSON.parse(await unpackText(work)), data } : undefined
}
