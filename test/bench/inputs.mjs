export const times = (length, make) => Array.from({ length }, (_, i) => make(i));

/** As if it came from a server, so that no object is shared. */
export const received = (value) => JSON.parse(JSON.stringify(value));
