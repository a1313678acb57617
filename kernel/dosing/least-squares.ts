type Vector = readonly number[]

const dot = (a: Vector, b: Vector): number => a.reduce((sum, value, i) => sum + value * b[i], 0)

/** Plain least squares, by the normal equations, which lose nothing that matters on well-conditioned columns. */
function leastSquares(columns: Vector[], target: Vector): number[] {
  const rows = columns.map((a) => [...columns.map((b) => dot(a, b)), dot(a, target)])
  // The matrix is positive definite, so elimination needs no pivoting.
  for (const [k, pivot] of rows.entries())
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[k] / pivot[k]
      for (const j of row.keys()) row[j] -= factor * pivot[j]
    }
  return rows.map((row, k) => row[columns.length] / row[k])
}

/**
 * The weights, none negative, whose sum of a few independent `columns` is nearest to `target`. The optimum is plain
 * least squares on some subset of the columns, so trying every subset is exact and has no tolerance to tune.
 */
export function nonNegativeLeastSquares(columns: Vector[], target: Vector): number[] {
  let best = { weights: columns.map(() => 0), error: dot(target, target) }
  for (let subset = 1; subset < 2 ** columns.length; subset++) {
    const used = [...columns.keys()].filter((k) => subset & (1 << k))
    const solved = leastSquares(
      used.map((k) => columns[k]),
      target,
    )
    if (solved.some((weight) => weight < 0)) continue
    const weights = columns.map((_, k) => solved[used.indexOf(k)] ?? 0)
    const residual = target.map(
      (value, i) =>
        value -
        dot(
          weights,
          columns.map((column) => column[i]),
        ),
    )
    const error = dot(residual, residual)
    if (error < best.error) best = { weights, error }
  }
  return best.weights
}
