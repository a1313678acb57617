import { currentKernel } from '../jupyter'

let run: object | undefined

/** An object that stands for this run of the running cell. */
export function currentRun(): object {
  if (!run)
    void currentKernel()
      ?.cellFinished()
      .then(() => (run = undefined))
  return (run ??= {})
}
