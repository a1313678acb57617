import { quoted } from '../engine/wording'

/** The parts of a Corps time series id, such as LWSC.Elev-Lake.Ave.1Hour.0.NWSRADIO-RAW. */
export interface Tsid {
  location: string
  parameter: string
  /** 'Inst' for instantaneous, 'Ave' for averaged, and so on. */
  type: string
  /** '0' for none. A leading ~ means that the spacing is only nominal. */
  interval: string
  /** '0' for a point reading, or else the time aggregated over. */
  duration: string
  version: string
  /** Whether the readings keep to the interval. */
  isRegular: boolean
  /** The version without its -RAW or -REV, if it has one: 'CENWS-COMPUTED'. */
  source: string | null
  /** True for -REV and false for -RAW. Null for any other version, such as 'Best'. */
  isReviewed: boolean | null
}

/** Splits a time series id into its six parts. */
export function parseTsid(tsid: string): Tsid {
  const parts = typeof tsid === 'string' ? tsid.trim().split('.') : []
  if (parts.length !== 6 || parts.some((part) => part.trim() === ''))
    throw new RangeError(
      `${quoted(tsid)} is not a time series id, which has six parts: location.parameter.type.interval.duration.version.`,
    )
  const [location, parameter, type, interval, duration, version] = parts
  const [, source = null, stage] = /^(.+)-(RAW|REV)$/i.exec(version) ?? []
  return {
    ...{ location, parameter, type, interval, duration, version },
    isRegular: /^[1-9]/.test(interval),
    source,
    isReviewed: stage ? stage.toUpperCase() === 'REV' : null,
  }
}
