// What code inside the kernel may use. It loads neither the sockets nor the compiler; main.ts starts those.
export { clearOutput, display, type DisplayHandle, type DisplayOptions } from './display'
export { currentKernel, setCurrentKernel } from './kernel'
export type { Bytes, Comm, CommMessage, Kernel, MimeBundle, Unsubscribe } from './kernel'
export { Widget, type WidgetClasses } from './widget'
