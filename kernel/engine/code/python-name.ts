const KEYWORDS = new Set(
  'and as assert async await break class continue def del elif else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield'.split(
    ' ',
  ),
)

/** Python's spelling of a function, a property or an option: `time_zone` for `timeZone`, and `from_` for `from`. */
export function snakeCase(name: string): string {
  // Constants, and chemistry such as pH and CaCl2, are spelled alike in every language.
  if (!/^[a-z]/.test(name) || name === 'pH') return name
  const snake = name
    .replace('HydroServer', 'Hydroserver')
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
  return KEYWORDS.has(snake) ? `${snake}_` : snake
}
