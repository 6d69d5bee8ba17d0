/** The environment variable in which a pool's member finds the path of its module. */
export const MODULE_VARIABLE = 'SUNDRYKIT_POOL_MODULE';
