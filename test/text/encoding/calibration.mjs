const BANDS = [0, 0.5, 0.7, 0.9, 0.99, Infinity];

/** Prints how often a guess was right, for each band of confidence. */
export function printCalibration(results) {
  for (const [i, low] of BANDS.slice(0, -1).entries()) {
    const band = results.filter(({ confidence }) => confidence >= low && confidence < BANDS[i + 1]);
    const mean = (key) =>
      (band.reduce((sum, result) => sum + result[key], 0) / band.length).toFixed(3);
    console.log(
      `  confidence from ${low}: ${band.length} cases, mean ${mean('confidence')}, right ${mean('isRight')}`,
    );
  }
}
