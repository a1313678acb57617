/** Signals the processes that cells started, and this one too. False where the kernel leads no process group. */
export function signalProcessGroup(signal: NodeJS.Signals): boolean {
  // Jupyter makes each kernel a group's leader. On Windows, Node ends a process's children with it.
  if (process.platform === 'win32') return false
  try {
    return process.kill(-process.pid, signal)
  } catch {
    return false
  }
}

/** Whether the Jupyter that started this kernel has gone. A kernel started by hand has none to lose. */
export function isOrphaned(): boolean {
  const parent = Number(process.env.JPY_PARENT_PID)
  // On Windows the variable holds a handle, not a process id.
  if (!(parent > 1)) return false
  try {
    return !process.kill(process.platform === 'win32' ? process.ppid : parent, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH'
  }
}
