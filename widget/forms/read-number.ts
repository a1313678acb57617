const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i

/** Strict, so that "1,5" or "12 cm" is refused rather than misread. */
export function readNumber(text: string): number | string {
  const plain = text.trim().replace('\u2212', '-')
  return DECIMAL.test(plain) ? Number(plain) : plain
}
