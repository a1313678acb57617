// What the kernel's and the browser's halves of the editor say to each other.

/** The widget's front-end package. */
export const WIDGET_MODULE = { name: 'gaugebook', version: '1.0.0' } as const

/** What is known of a series before its columns arrive. */
export interface SeriesInfo {
  name: string
  unit: string
  timeZone: string
  noDataValue: number
  /** The script file as the user would name it, or null if there is none. */
  script: string | null
}

/** A button on a notice. */
export interface NoticeAction {
  label: string
  command: 'merge' | 'put-back' | 'forget' | 'download' | 'recover' | 'discard'
}

/** Something the user should know. The text is plain. */
export interface Notice {
  /** Stays the same for as long as the notice says the same thing. */
  id: string
  level: 'info' | 'warning' | 'error'
  text: string
  /** The index of the series that the actions concern. */
  series?: number
  actions?: NoticeAction[]
}
