// Comments that `sse` writes for our client. Every other reader of event streams passes over them.

/** The event's data is JSON, and not a string that looks like it. */
export const JSON_MARK = ': json';

/** The source has ended, so there is nothing to come back for. */
export const END_MARK = ': end';
