import type { RefObject } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import { clamp } from '../plot/scale'

const ROW_HEIGHT = 22
/** Browsers cap the height of an element far below ten million rows, so the scroll bar is proportional. */
const TALLEST = 1_000_000

export interface RowWindow {
  first: number
  /** How many rows fit. */
  count: number
  /** The height of the scroll bar's content. */
  extent: number
  grid: RefObject<HTMLDivElement>
  bar: RefObject<HTMLDivElement>
  onScroll(): void
  /** Scrolls as little as shows `row`, or puts it in the middle if `centred` and it is out of sight. */
  reveal(row: number, centred?: boolean): void
}

/** Which of `length` rows are in sight. The wheel moves row by row however many there are. */
export function useRowWindow(length: number): RowWindow {
  const grid = useRef<HTMLDivElement>(null)
  const bar = useRef<HTMLDivElement>(null)
  const [wanted, setWanted] = useState(0)
  const [count, setCount] = useState(9)
  const placedAt = useRef(0)
  const last = Math.max(0, length - count)
  const position = clamp(wanted, 0, last)
  const first = Math.round(position)
  const travel = (): number => bar.current!.scrollHeight - bar.current!.clientHeight

  useLayoutEffect(() => {
    const element = grid.current!
    const observer = new ResizeObserver(() => {
      if (element.clientHeight) setCount(Math.max(1, Math.floor(element.clientHeight / ROW_HEIGHT) - 1))
    })
    observer.observe(element)
    return () => observer.disconnect()
  }, [])

  useLayoutEffect(() => {
    bar.current!.scrollTop = last && (position / last) * travel()
    placedAt.current = bar.current!.scrollTop
    const element = grid.current!
    const onWheel = (event: WheelEvent): void => {
      // A row that is being typed in stays in sight.
      if (element.querySelector('input')) return event.preventDefault()
      const next = clamp(position + event.deltaY / (event.deltaMode ? 1 : ROW_HEIGHT), 0, last)
      if (next === position) return
      event.preventDefault()
      setWanted(next)
    }
    element.addEventListener('wheel', onWheel, { passive: false })
    return () => element.removeEventListener('wheel', onWheel)
  }, [position, last])

  return {
    first,
    count,
    extent: Math.min(TALLEST, (length + 1) * ROW_HEIGHT),
    grid,
    bar,
    onScroll() {
      const { scrollTop } = bar.current!
      if (scrollTop !== placedAt.current && travel()) setWanted((scrollTop / travel()) * last)
    },
    reveal(row, centred) {
      if (row >= first && row < first + count) return
      setWanted(centred ? row - Math.floor(count / 3) : clamp(first, row - count + 1, row))
    },
  }
}
