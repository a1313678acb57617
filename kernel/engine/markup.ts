/** HTML or SVG that is known to be safe. Only `markup` makes one, so users' text cannot become markup by accident. */
export class Markup {
  constructor(private readonly text: string) {}

  toString(): string {
    return this.text
  }
}

/** Text is escaped, lists are joined, and null, undefined and false leave nothing. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[]

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
}

function render(content: Content): string {
  if (content instanceof Markup) return content.toString()
  if (Array.isArray(content)) return content.map(render).join('')
  if (content == null || content === false) return ''
  return (
    String(content)
      .replace(/[&<>"']/g, (character) => ENTITIES[character])
      // XML allows none of these, so one in a name would stop a picture from showing.
      .replace(/[^\P{Cc}\t\n\r]|\p{Cs}|[\uFFFE\uFFFF]/gu, '\uFFFD')
  )
}

/** A template whose values are escaped: markup`<b>${name}</b>`. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((text, part, k) => text + render(values[k - 1]) + part))
}

/** Wraps an output so that notebooks do not typeset what lies between two dollar signs in it. */
export const outputBlock = (content: Content): string =>
  markup`<div class="mathjax_ignore tex2jax_ignore">${content}</div>`.toString()
