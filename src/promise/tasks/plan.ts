import { showValue } from '../../core/checks/check.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import type { TaskState } from './status.js';

/** A task's place in one run of a forest. */
export interface TaskNode {
  readonly name: string;
  readonly dependencies: TaskNode[];
  readonly dependants: TaskNode[];
  /** The dependants that are shown under this task: those with no deeper dependency. */
  readonly branches: TaskNode[];
  depth: number;
  state: TaskState;
}

function refuse(code: `ERR_${string}`, message: string, details: Record<string, unknown>): Error {
  return new SundryError(code, `TaskForest: ${message}`, {
    status: 'FAILED_PRECONDITION',
    details,
  });
}

/**
 * Links tasks by their names, and lists them so that each follows its dependencies. It uses no
 * recursion, because a chain of tasks may be longer than the stack is deep.
 */
export function planTasks(tasks: ReadonlyMap<string, { dependsOn: Iterable<string> }>): TaskNode[] {
  const nodes = new Map<string, TaskNode>();
  for (const name of tasks.keys()) {
    nodes.set(name, {
      name,
      dependencies: [],
      dependants: [],
      branches: [],
      depth: 0,
      state: 'waiting',
    });
  }
  const unmet = new Map<TaskNode, number>();
  const order: TaskNode[] = [];
  for (const [task, node] of nodes) {
    for (const dependency of tasks.get(task)!.dependsOn) {
      const other = nodes.get(dependency);
      if (!other) {
        const message = `${showValue(task)} depends on ${showValue(dependency)}, which is no task`;
        throw refuse('ERR_UNKNOWN_TASK', message, { task, dependency });
      }
      node.dependencies.push(other);
      other.dependants.push(node);
    }
    if (node.dependencies.length > 0) unmet.set(node, node.dependencies.length);
    else order.push(node);
  }
  // The order is breadth-first, so the dependency that frees a task is its deepest.
  for (const node of order) {
    for (const dependant of node.dependants) {
      const left = unmet.get(dependant)! - 1;
      unmet.set(dependant, left);
      if (left > 0) continue;
      unmet.delete(dependant);
      dependant.depth = node.depth + 1;
      node.branches.push(dependant);
      order.push(dependant);
    }
  }
  if (unmet.size === 0) return order;
  const cycle = findCycle(unmet);
  throw refuse('ERR_TASK_CYCLE', `tasks depend on each other: ${cycle.join(' → ')}`, { cycle });
}

/** Every blocked task has a blocked dependency, so following those must come round. */
function findCycle(blocked: ReadonlyMap<TaskNode, unknown>): string[] {
  const path = new Set<string>();
  let [node] = blocked.keys();
  while (!path.has(node.name)) {
    path.add(node.name);
    node = node.dependencies.find((dependency) => blocked.has(dependency))!;
  }
  const names = [...path, node.name];
  return names.slice(names.indexOf(node.name));
}
