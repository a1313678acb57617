import { createContext, type RefObject } from 'preact'

/** The editor's outermost element. */
export const EditorElement = createContext<RefObject<HTMLElement>>({ current: null })
