/** An object's descriptor, from the descriptors of its properties by name. */
export const object = (fields, options = {}) => ({
  t: 'object',
  properties: Object.entries(fields).map(([n, descriptor]) => ({ n, ...descriptor })),
  ...options,
});

export const literal = (value) => ({ t: 'literal', value });
export const union = (...types) => ({ t: 'union', types });

/** The issues that a call throws, each as "path code". */
export function faultsOf(call) {
  try {
    call();
  } catch (error) {
    return error.details.issues.map(({ path, code }) => `${path.join('.')} ${code}`.trim());
  }
  return [];
}
