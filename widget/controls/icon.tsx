import type { JSX } from 'preact'

/** Strokes on a 16 by 16 grid. */
const DRAWN = {
  caret: 'M4.5 6.5L8 10l3.5-3.5',
  close: 'M4 4l8 8M12 4l-8 8',
  launch: 'M7 3H3v10h10V9M9.5 2.5h4v4M13.5 2.5L7.5 8.5',
  undo: 'M2 5v4h4M2.3 8.7C5 5 11.5 5 14 10.5',
  redo: 'M14 5v4h-4M13.7 8.7C11 5 4.5 5 2 10.5',
  edit: 'M2.5 13.5V11L11 2.5L13.5 5L5 13.5zM9.3 4.2l2.5 2.5',
  remove: 'M3 4h10M6.5 2.3h3M4.3 4v9.5h7.4V4',
  code: 'M5.5 4.5L2 8l3.5 3.5M10.5 4.5L14 8l-3.5 3.5',
  pan: 'M8 1.5v13M1.5 8h13M6 3.5l2-2 2 2M6 12.5l2 2 2-2M3.5 6l-2 2 2 2M12.5 6l2 2-2 2',
  zoom: 'M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0M10.3 10.3L14 14M5 7h4M7 5v4',
  box: 'M2 5V3h2M7 3h2M12 3h2v2M14 7.5v1M14 11v2h-2M9 13H7M4 13H2v-2M2 8.5v-1',
  lasso:
    'M4.5 9.8C3 9.1 2 8 2 6.6 2 4.3 4.7 2.5 8 2.5s6 1.8 6 4.1-2.7 4-6 4H7M7 10.5a1.3 1.3 0 1 1-2.6 0 1.3 1.3 0 0 1 2.6 0M5.7 11.8c0 1.2-.7 2-2 2.4',
  band: 'M3 2v12M13 2v12M5.5 8h5M7 6.3L5.3 8 7 9.7M9 6.3L10.7 8 9 9.7',
  replace: 'M3 3h10v10H3z',
  add: 'M3 3h10v10H3zM5.5 8h5M8 5.5v5',
  subtract: 'M3 3h10v10H3zM5.5 8h5',
  back: 'M13 8H3M7 4L3 8l4 4',
  forward: 'M3 8h10M9 4l4 4-4 4',
  previous: 'M10 3.5L5.5 8l4.5 4.5',
  next: 'M6 3.5L10.5 8 6 12.5',
  fit: 'M3 2h10M3 14h10M8 4.5v7M6 6.3l2-2 2 2M6 9.7l2 2 2-2',
  bulk: 'M2 6h12M2 10h12M8 .8v3M6.5 2.5L8 4l1.5-1.5M8 15.2v-3M6.5 13.5L8 12l1.5 1.5',
  frame: 'M2 5.5V3h3M11 3h3v2.5M14 10.5V13h-3M5 13H2v-2.5M9.2 8a1.2 1.2 0 1 1-2.4 0 1.2 1.2 0 0 1 2.4 0',
  rollBack: 'M3 3v10M13 8H6M9 5L6 8l3 3',
  keys: 'M1.5 4h13v8h-13zM4 6.5h.1M6.6 6.5h.1M9.3 6.5h.1M12 6.5h.1M5 9.5h6',
}

export type IconName = keyof typeof DRAWN

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="gb-icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={DRAWN[name]} />
    </svg>
  )
}
