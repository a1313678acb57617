import type { ByteSource } from '../byte-source'
import type { Sheet } from '../sheet'
import { openDataLogger } from './datalogger'
import { openHydrolab } from './hydrolab'
import type { Lines } from './lines'
import { openSeaBird } from './sea-bird'
import { openStarOddi } from './star-oddi'
import { openZrxp } from './zrxp'

/** Text formats with no row of names, each known by what its first lines all match. */
export const LOGGER_FORMATS: [signs: RegExp[], open: (lines: Lines, source: ByteSource) => Promise<Sheet>][] =
  [
    [[/^"?\[Channel 1/im, /^"?\[Data\]"?[,;\s]*(^\s*"?\d+"?[,;\s]*)?^\s*"?\d+[-/.]/im], openDataLogger],
    [[/^"?(#\s*name 0\s*=|\* Sea-Bird[^]*^\*END\*\s*[\dA-F]{12})/im], openSeaBird],
    [[/^"?#[\d#]+"?[\t;]"?(Series"?[\t;]|Channel 1:)/m], openStarOddi],
    [[/^"?#.*(ZRXPVERSION|(SANR|REXCHANGE|TSPATH|RINVAL).*[|;]\*[|;])/m], openZrxp],
    [[/^Date \([MDY]{6}\)\s*:/im, /^\s*HHMMSS\s/m], openHydrolab],
  ]
