// test/random/samples/more-samplers.json pins what this returns.
export default function ({ random }) {
  const seeded = (options) => ({ ...options, rng: random.createRng('pinned') });
  const samplers = [
    ['studentT', { df: 1.5 }],
    ['chiSquared', { df: 3 }],
    ['f', { df1: 4, df2: 1 }],
    ['truncatedNormal', { min: -1, max: 1 }],
    ['truncatedNormal', { min: 3 }],
    ['truncatedNormal', { max: 2 }],
    ['dirichlet', { alpha: [0.5, 2] }],
    ['multinomial', { trials: 100, probabilities: [0.2, 0.5, 0.3] }],
    [
      'multivariateNormal',
      {
        covariance: [
          [2, 1],
          [1, 3],
        ],
      },
    ],
  ];
  return [
    ...samplers.map(([name, options]) => Array.from({ length: 4 }, random[name](seeded(options)))),
    random.normal(seeded()).fill(new Float64Array(1000)).at(-1),
    random.randomUuid(seeded()),
    random.randomString(12, seeded()),
    random.randomDate(seeded()).toJSON(),
    random.pick([1, 2, 3], seeded({ weights: [1, 2, 3] })),
  ];
}
