import type { ObservationRecord } from '../engine/record'
import type { Reader, WritePlan } from './clients'
import { cwmsService } from './cwms/read'
import { planCwmsWrite } from './cwms/write'
import { logOut } from './hydroserver/login'
import { hydroServerService } from './hydroserver/read'
import { planHydroServerWrite } from './hydroserver/write'
import { nwdService } from './nwd'
import type {
  CwmsOptions,
  CwmsWriteOptions,
  FetchOptions,
  HydroServerOptions,
  HydroServerWriteOptions,
  UsgsOptions,
} from './options'
import { readerOf } from './reader'
import { parseTsid, type Tsid } from './tsid'
import { usgsService } from './usgs'

export type { FetchResult, WritePlan } from './clients'
export type {
  CwmsOptions,
  CwmsWriteOptions,
  FetchOptions,
  HydroServerOptions,
  HydroServerWriteOptions,
  Tsid,
  UsgsOptions,
}

// A service's own JSON, which users walk as they would the result of JSON.parse.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Json = Record<string, any>

interface NamedByTsid {
  /** Splits a time series id into its six parts. */
  parseTsid(tsid: string): Tsid
}

interface CwmsWriter {
  /**
   * Works out what writing a record's values and quality codes to a series would change, and writes nothing. The plan has
   * `counts`, `changes`, `notes`, `code` and `confirm(code)`.
   * @example const plan = await cwms.planWrite(stage, 'KEYS.Stage.Inst.15Minutes.0.Ccp-Rev', { office: 'SWT' })
   */
  planWrite(record: ObservationRecord, tsid: string, options: CwmsWriteOptions): Promise<WritePlan>
}

interface HydroServerWriter {
  /**
   * Works out what writing a record, its qualifiers and its QC history to a datastream would change, and writes nothing.
   * @example const plan = await hydroserver.planWrite(temp, correctedId)
   */
  planWrite(
    record: ObservationRecord,
    datastream: string,
    options?: HydroServerWriteOptions,
  ): Promise<WritePlan>
  /** Ends the logins that calls have made. Each ends by itself a minute after its last call, or when the program does. */
  logOut(): Promise<void>
}

/**
 * Dataquery, of the US Army Corps of Engineers' Northwestern Division.
 * @example await nwd.read('LWSC.Elev-Lake.Ave.1Hour.0.NWSRADIO-RAW', { lookback: '30d' })
 */
export const nwd: Reader<FetchOptions, Json> & NamedByTsid = {
  ...readerOf<FetchOptions, Json>(nwdService),
  parseTsid,
}

/**
 * The Corps of Engineers' CWMS Data API.
 * @example await cwms.read('ARBU.Elev.Inst.1Hour.0.Ccp-Rev', { office: 'SWT', start: '2018-01-05', end: '2018-02-05' })
 */
export const cwms: Reader<CwmsOptions, Json[]> & CwmsWriter & NamedByTsid = {
  ...readerOf<CwmsOptions, Json[]>(cwmsService),
  planWrite: planCwmsWrite,
  parseTsid,
}

/**
 * The US Geological Survey's water data. An id is a site, or the 32 digits of one series.
 * @example await usgs.read('USGS-01646500', { parameter: '00060', lookback: '30d' })
 */
export const usgs: Reader<UsgsOptions, Json[]> = readerOf(usgsService)

/**
 * A HydroServer, version 1.x. An id is a datastream's.
 * @example await hydroserver.read(rawId, { endpoint: 'https://playground.hydroserver.org' })
 */
export const hydroserver: Reader<HydroServerOptions, Json[]> & HydroServerWriter = {
  ...readerOf<HydroServerOptions, Json[]>(hydroServerService),
  planWrite: planHydroServerWrite,
  logOut,
}
