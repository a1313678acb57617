import { type Markup, markup } from '../engine/markup'

export * from '../engine/markup'

/** An SVG as an image, which, unlike inline SVG, survives the sanitisers of JupyterLab and GitHub. */
export function svgImage(svg: Markup, description: string): Markup {
  const data = Buffer.from(svg.toString()).toString('base64')
  return markup`<img src="data:image/svg+xml;base64,${data}" alt="${description}" style="max-width:100%">`
}
