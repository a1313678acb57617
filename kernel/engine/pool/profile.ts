import { platform } from './platform.node'
import { poolSize } from './pool'

/** How quickly this device scans, inline and on workers. */
export interface DeviceProfile {
  /** The fixed cost of handing a scan to the workers, which are already running. */
  spawnOverheadMs: number
  /** Points per millisecond. */
  inlineThroughput: number
  /** Points per millisecond, of all the workers together. 0 if there are none. */
  workerThroughput: number
  hwConcurrency: number
  /** Epoch milliseconds. 0 for the estimate that stands in until the device is measured. */
  measuredAt: number
  userAgent: string
}

const LIFETIME_MS = 30 * 86_400_000

const listeners = new Set<(profile: DeviceProfile) => void>()
let current: DeviceProfile | undefined

/** The profile in use: the cached one, or a cautious estimate if this device has not been measured in 30 days. */
export function getCalibration(): DeviceProfile {
  current ??= cached() ?? estimate()
  if (current.measuredAt !== 0 && !isFresh(current)) current = estimate()
  return { ...current }
}

/** Forgets the measured profile, here and in the cache. */
export function clearCalibration(): void {
  setCalibration(undefined)
}

/** Calls `listener` whenever the profile changes. Returns a function that unsubscribes. */
export function onCalibrationChange(listener: (profile: DeviceProfile) => void): () => void {
  listeners.add(listener)
  return () => void listeners.delete(listener)
}

export function setCalibration(profile: DeviceProfile | undefined): void {
  current = profile ? { ...profile } : estimate()
  try {
    platform.writeProfile(profile && JSON.stringify(profile))
  } catch {
    // With nowhere to keep it, the profile lasts as long as the process, which costs only a new measurement.
  }
  for (const listener of [...listeners]) listener({ ...current })
}

export const isFresh = ({ measuredAt }: DeviceProfile): boolean =>
  Math.abs(Date.now() - measuredAt) < LIFETIME_MS

export const device = (): Pick<DeviceProfile, 'hwConcurrency' | 'userAgent'> => ({
  hwConcurrency: platform.cores(),
  userAgent: platform.userAgent(),
})

function estimate(): DeviceProfile {
  const inlineThroughput = 400_000
  const workerThroughput = inlineThroughput * (1 + (poolSize() - 1) / 2)
  return { spawnOverheadMs: 3, inlineThroughput, workerThroughput, measuredAt: 0, ...device() }
}

/** A cache that is absent, damaged, old or from another device counts as none. */
function cached(): DeviceProfile | undefined {
  try {
    const profile = JSON.parse(platform.readProfile() ?? '') as DeviceProfile
    const { hwConcurrency, userAgent } = device()
    const figures = [profile.spawnOverheadMs, profile.inlineThroughput, profile.workerThroughput]
    const isSound =
      figures.every((figure) => Number.isFinite(figure) && figure >= 0) && profile.inlineThroughput > 0
    return isSound &&
      isFresh(profile) &&
      profile.hwConcurrency === hwConcurrency &&
      profile.userAgent === userAgent
      ? profile
      : undefined
  } catch {
    return undefined
  }
}
