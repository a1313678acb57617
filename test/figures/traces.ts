/** A list of a Plotly trace as plain numbers, whether it is written out or in binary. */
export function unpacked(list) {
  if (Array.isArray(list)) return list
  const { buffer } = Uint8Array.from(Buffer.from(list.bdata, 'base64'))
  return [...(list.dtype === 'f4' ? new Float32Array(buffer) : new Float64Array(buffer))]
}

export const tracesNamed = (figure, name) => figure.data.filter((trace) => trace.name === name)

export const bundleOf = (value) => value[Symbol.for('Jupyter.display')]()
