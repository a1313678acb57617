import L from 'leaflet'
import 'leaflet/dist/leaflet.css'
import type { MapData, MapSite } from '../../kernel/figures/output-types'
import './map.css'
import type { Drawing } from './output'

const MOST_ZOOM = 19
/** Sites that are nearer than this on the screen, in pixels, are drawn as one. */
const CLUSTER_REACH = 36

/** Leaflet takes a string for HTML, so all text goes to it inside elements. */
function make(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = Object.assign(document.createElement(tag), { className })
  element.append(...children)
  return element
}

function dot(colour: string): HTMLElement {
  const element = make('span', 'gb-map-dot')
  element.style.backgroundColor = colour
  return element
}

const placeOf = ({ latitude, longitude }: MapSite): L.LatLng => L.latLng(latitude, longitude)

function clustersOf(sites: MapSite[], map: L.Map): MapSite[][] {
  const clusters: { centre: L.Point; sites: MapSite[] }[] = []
  for (const site of sites) {
    const centre = map.project(placeOf(site))
    const near = clusters.find((cluster) => cluster.centre.distanceTo(centre) < CLUSTER_REACH)
    if (near) near.sites.push(site)
    else clusters.push({ centre, sites: [site] })
  }
  return clusters.map(({ sites }) => sites)
}

function popupOf(sites: MapSite[], columns: string[]): HTMLElement {
  const row = (tag: string, cells: string[]): HTMLElement =>
    make('tr', '', ...cells.map((text) => make(tag, '', text)))
  return make(
    'table',
    '',
    row('th', columns),
    ...sites.flatMap(({ rows }) => rows.map((cells) => row('td', cells))),
  )
}

/** Brings sites into view, and clear of the legend. */
function fit(map: L.Map, sites: MapSite[], maxZoom: number): void {
  const legend = map.getContainer().querySelector<HTMLElement>('.leaflet-bottom .gb-map-box')
  const right = 70 + Math.min(legend?.offsetWidth ?? 0, map.getSize().x / 3)
  map.fitBounds(L.latLngBounds(sites.map(placeOf)), {
    paddingTopLeft: [60, 40],
    paddingBottomRight: [right, 40],
    maxZoom,
  })
}

function markerOf(sites: MapSite[], { columns }: MapData, map: L.Map): L.Marker {
  const [site] = sites
  const bounds = L.latLngBounds(sites.map(placeOf))
  const icon =
    sites.length > 1
      ? L.divIcon({
          className: 'gb-map-cluster',
          html: make('span', '', String(sites.length)),
          iconSize: [32, 32],
        })
      : L.divIcon({
          className: 'gb-map-site',
          html: make('span', '', dot(site.colour), make('span', 'gb-map-name', site.name)),
          iconSize: [16, 16],
        })
  const marker = L.marker(bounds.getCenter(), {
    icon,
    title: sites.length > 1 ? `${sites.length} sites` : site.name,
  })
  if (sites.length > 1 && map.getZoom() < MOST_ZOOM)
    return marker.on('click keypress', () => fit(map, sites, MOST_ZOOM))
  return columns.length > 0
    ? marker.bindPopup(() => popupOf(sites, columns), { maxWidth: 600, maxHeight: 240 })
    : marker
}

function addBox(map: L.Map, position: L.ControlPosition, ...children: (Node | string)[]): HTMLElement {
  const box = make('div', 'gb-map-box', ...children)
  Object.assign(new L.Control({ position }), { onAdd: () => box }).addTo(map)
  return box
}

function addTiles(map: L.Map, { url, attribution }: NonNullable<MapData['tiles']>): void {
  const notice = addBox(map, 'topright', 'The background map could not be loaded.')
  notice.hidden = true
  L.tileLayer(url, { maxZoom: MOST_ZOOM, attribution: make('span', '', attribution).outerHTML })
    .on('tileerror', () => (notice.hidden = false))
    .on('loading', () => (notice.hidden = true))
    .addTo(map)
}

/** Draws the sites as plain elements, so they need neither the tiles nor WebGL. */
export async function drawMap(element: HTMLElement, data: MapData): Promise<Drawing> {
  element.className = 'gb-map'
  element.dataset.lmSuppressShortcuts = 'true'
  // The wheel is left to the notebook. Leaflet's zoom animation throws if its map is removed meanwhile.
  const map = L.map(element, { maxZoom: MOST_ZOOM, scrollWheelZoom: false, zoomAnimation: false })
  map.attributionControl.setPrefix('Leaflet')
  L.control.scale({ imperial: false }).addTo(map)
  if (data.tiles) addTiles(map, data.tiles)
  if (data.legend) {
    const entries = data.legend.entries.map(({ colour, label }) => make('div', '', dot(colour), label))
    addBox(map, 'bottomright', make('strong', '', data.legend.title), ...entries)
  }
  const markers = L.layerGroup().addTo(map)
  const placeMarkers = (): void => {
    markers.clearLayers()
    for (const sites of data.cluster ? clustersOf(data.sites, map) : data.sites.map((site) => [site]))
      markers.addLayer(markerOf(sites, data, map))
  }
  let fitted = false
  return {
    resize() {
      map.invalidateSize()
      if (fitted) return
      fitted = true
      fit(map, data.sites, 15)
      placeMarkers()
      map.on('zoomend', placeMarkers)
    },
    remove: () => void map.remove(),
  }
}
