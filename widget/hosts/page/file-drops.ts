import { useEffect, useState } from 'preact/hooks'

/** Takes the files that are dropped anywhere, which the browser would open in place of the page. True while some hover. */
export function useFileDrops(take: (files: File[]) => void): boolean {
  const [isOver, setOver] = useState(false)
  useEffect(() => {
    document.ondragover = document.ondrop = (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return
      event.preventDefault()
      setOver(event.type === 'dragover')
      if (event.type === 'drop') take([...event.dataTransfer.files])
    }
    document.ondragleave = ({ relatedTarget }) => relatedTarget ?? setOver(false)
  })
  return isOver
}
