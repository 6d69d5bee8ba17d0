import { secureHex } from '../values/bytes.js';
import { logContext, scopeStorage } from './context.js';
import type { LogFields } from './types.js';

/** One span of a W3C trace. */
export interface Trace {
  /** 32 hex digits, the same for all the work that one request causes. */
  readonly traceId: string;
  /** 16 hex digits that name this piece of the work. */
  readonly spanId: string;
  /** Whether the caller records this trace. */
  readonly sampled: boolean;
}

const TRACEPARENT =
  /^(?!ff)([\da-f]{2})-(?!0{32})([\da-f]{32})-(?!0{16})([\da-f]{16})-([\da-f]{2})(-.*)?$/;

/** Reads a `traceparent` header. An invalid one gives undefined, as the standard asks. */
export function parseTraceparent(header: string | null | undefined): Trace | undefined {
  const match = TRACEPARENT.exec(header?.trim() ?? '');
  if (!match) return undefined;
  const [, version, traceId, spanId, flags, more] = match;
  // Only later versions may have more fields.
  if (version === '00' && more !== undefined) return undefined;
  return { traceId, spanId, sampled: (parseInt(flags, 16) & 1) === 1 };
}

/** Writes a `traceparent` header. */
export function formatTraceparent({ traceId, spanId, sampled }: Trace): string {
  return `00-${traceId}-${spanId}-${sampled ? '01' : '00'}`;
}

/** The span that surrounds this call, if there is one. */
export function currentTrace(): Trace | undefined {
  return scopeStorage().getStore()?.trace;
}

/** A new span: of the parent's trace, or of a new one. */
export function startSpan(parent: Trace | undefined): Trace {
  return {
    traceId: parent?.traceId ?? secureHex(16),
    spanId: secureHex(8),
    sampled: parent?.sampled ?? false,
  };
}

/** A span under the names that OpenTelemetry gives it in logs. */
export function traceFields({ traceId, spanId }: Trace): LogFields {
  return { trace_id: traceId, span_id: spanId };
}

/** Options for {@link withTrace}. */
export interface TraceOptions {
  /** The trace to go on with, or its `traceparent` header. By default, the current one. */
  readonly parent?: Trace | string | null;
}

/** Runs `work` in a new span. Each line logged meanwhile has its `trace_id` and `span_id`. */
export function withTrace<T>(work: (trace: Trace) => T, options: TraceOptions = {}): T {
  const parent = options.parent ?? currentTrace();
  const trace = startSpan(typeof parent === 'string' ? parseTraceparent(parent) : parent);
  const fields = { ...logContext(), ...traceFields(trace) };
  return scopeStorage().run({ fields, trace }, () => work(trace));
}
