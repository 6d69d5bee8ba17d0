// The suites that every engine passes. Each opener gives a client, and `deploy`, which restarts with
// other workflows, and other activities if it is given any, and gives the next client.
import { describe } from 'vitest';
import { activitySuite } from './suite/activities.js';
import { compositionSuite } from './suite/composition.js';
import { deploySuite } from './suite/deploys.js';
import { determinismSuite } from './suite/determinism.js';
import { lifecycleSuite } from './suite/lifecycle.js';
import { limitSuite } from './suite/limits.js';
import { operationSuite } from './suite/operations.js';
import { retrySuite } from './suite/retry.js';
import { signalSuite } from './suite/signals.js';

export function commonSuites(open) {
  describe('activities', () => activitySuite(open));
  describe('timers, signals and children', () => compositionSuite(open));
  describe('selecting and carrying signals', () => signalSuite(open));
  describe('starting and stopping', () => lifecycleSuite(open));
  describe('replay', () => determinismSuite(open));
  describe('deploys', () => deploySuite(open));
}

/** For the embedded and the PostgreSQL engine, whose openers take the engine's options too. */
export function engineSuites(open) {
  commonSuites(open);
  describe('retrying', () => retrySuite(open));
  describe('state, lists, delays and schedules', () => operationSuite(open));
  describe('limits', () => limitSuite(open));
}
