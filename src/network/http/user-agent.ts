/** The header that names the user's program and then ours. */
export function userAgentHeader(program: string, ours: string): Record<string, string> {
  // In a browser it would be dropped, or cost a preflight request.
  if (globalThis.navigator?.userAgent?.startsWith('Mozilla/')) return {};
  return { 'user-agent': `${program} ${ours}`.trim().replace(/[^ -~]+/g, encodeURIComponent) };
}
