/** The NSF curves were published only as graphs. These points approximate them, and are not a digitisation. */

type Curve = (x: number) => number

/** Straight lines through points written value:score. Outside them the end holds, unless a score is given. */
function through(
  text: string,
  outside: { below?: number; above?: number } = {},
  scale: Curve = (x) => x,
): Curve {
  const points = text.split(' ').map((point) => point.split(':').map(Number))
  return (x) => {
    if (x < points[0][0]) return outside.below ?? points[0][1]
    const next = points.findIndex(([value], k) => k > 0 && value >= x)
    if (next < 0) return outside.above ?? points[points.length - 1][1]
    const [[from, low], [to, high]] = [points[next - 1], points[next]]
    return low + ((high - low) * (scale(x) - scale(from))) / (scale(to) - scale(from))
  }
}

/** Oxygen is in percent of saturation, phosphate as PO4 and nitrate as NO3. */
export const NSF_CURVES = {
  od: through(
    '0:2 10:7 20:12 30:19 40:30 50:44 60:57 70:75 80:87 85:91 90:95 95:98 100:99 105:98 110:96 120:90 130:84 140:78',
    { above: 50 },
  ),
  coliformes: through(
    '1:99 2:91 10:72 20:63 50:52 100:44 200:37 500:29 1000:22 2000:18 5000:14 10000:10 20000:8 100000:4',
    { above: 2 },
    Math.log10,
  ),
  ph: through(
    '2:2 3:4 4:9 5:27 6:55 6.5:72 7:88 7.2:92 7.5:93 7.7:91 8:84 8.5:66 9:49 9.5:33 10:20 11:8 12:3',
    { below: 0, above: 0 },
  ),
  dbo: through('0:100 1:90 2:80 3:68 4:61 5:56 6:51 8:42 10:34 15:20 20:12 25:7 30:5', { above: 2 }),
  temp_change: through('-10:55 -5:74 0:93 2:85 5:73 10:45 15:31 20:22 25:16 30:10'),
  po4: through('0:100 0.1:96 0.2:90 0.3:81 0.5:60 0.7:50 1:40 2:27 3:21 4:17 5:13 7:9 10:7', { above: 2 }),
  no3: through('0:98 1:96 2:92 3:85 4:73 5:66 10:51 20:37 30:27 40:18 50:10 70:5 100:3', { above: 1 }),
  turbidez: through('0:98 5:85 10:76 15:67 20:61 30:53 40:45 50:39 60:33 70:29 80:25 90:22 100:17', {
    above: 5,
  }),
  solidos_totais: through('0:79 50:87 100:83 150:79 200:73 250:66 300:60 400:47 500:31', { above: 20 }),
}
