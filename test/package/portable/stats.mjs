// test/stats/samples/seeded-values.json pins the `seeded` part of what this returns.
export default function ({ random: { createRng, gamma }, stats }) {
  const values = Array.from({ length: 300 }, gamma({ shape: 2, rng: createRng(1) }));
  const seeded = () => ({ rng: createRng(2) });
  const density = stats.kde(values, { bounds: [0, Infinity], size: 16 });
  const colours = new stats.Categorical(seeded()).learn([...'abracadabra']);
  return {
    seeded: {
      bootstrap: stats.bootstrap(values, stats.median, { ...seeded(), resamples: 200 }),
      kde: density.sample(4, seeded()),
      epanechnikov: stats.kde([1, 2, 4], { kernel: 'epanechnikov' }).sample(4, seeded()),
      categorical: colours.sample(20).join(''),
    },
    summary: [stats.describe(values), stats.skewness(values), colours.entropy()],
    density: [density.points, density.quantile(0.3), stats.perplexity(stats.triangularPdf(values))],
    probabilities: [
      stats.normalDistribution(),
      stats.studentTDistribution({ df: 4.5 }),
      stats.gammaDistribution({ shape: 0.3 }),
      stats.binomialDistribution({ trials: 90, probability: 0.1 }),
    ].map((law) => [law.pdf(2), law.survival(30), law.quantile(0.3), law.upperQuantile(1e-99)]),
    tests: [stats.shapiroWilkTest(values), stats.tTest(values, { mean: 2 })],
    sketch: new stats.QuantileSketch().pushAll(values).quantile([0.5, 0.99]),
    plots: [stats.plotSvg([stats.histogram(values), density]), stats.sparkline(density)],
  };
}
