/** What the kernel and the extension's renderers agree on. Saved notebooks hold these, so they only ever grow. */

export const PLOTLY_MIME_TYPE = 'application/vnd.plotly.v1+json'
export const MAP_MIME_TYPE = 'application/vnd.gaugebook.map.v1+json'

/** Black, which the extension turns to white under a dark theme. */
export const ink = (opacity = 1): string => `rgba(0,0,0,${opacity})`

/** One place on a map, with a row of text for each sample taken there. */
export interface MapSite {
  latitude: number
  longitude: number
  name: string
  colour: string
  rows: string[][]
}

/** A map of sites. All its text is plain, never markup. */
export interface MapData {
  sites: MapSite[]
  /** The header of every popup. */
  columns: string[]
  legend?: { title: string; entries: { label: string; colour: string }[] }
  cluster: boolean
  tiles?: { url: string; attribution: string }
}
