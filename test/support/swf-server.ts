// SWF's JSON 1.0 protocol on loopback, for the real AWS SDK to talk to.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { sharedJson, sharedPath } from './shared.js';
import { exchangeDepartures } from './swf-model.js';
import { fault, SwfService } from './swf-service.js';

const MODEL = 'data/swf/service-2.json';
export const swfModel = existsSync(sharedPath(MODEL)) ? sharedJson(MODEL) : undefined;
export const DOMAIN = 'test-domain';

process.env.AWS_EC2_METADATA_DISABLED = 'true';
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

/** The rules that the model has only in its prose. */
function checkText(value, key = '') {
  if (typeof value === 'object') return Object.entries(value).forEach(([k, v]) => checkText(v, k));
  const isId = /^(name|version|activityId|timerId|workflowId)$/.test(key);
  if (isId && (value === 'arn' || /[:/|\p{Cc}]/u.test(value)))
    throw fault('ValidationException', key);
  if (!key.endsWith('Timeout')) return;
  const isExecution = key === 'executionStartToCloseTimeout';
  const mayBeNone = !isExecution && key !== 'startToFireTimeout';
  const isValid =
    value === 'NONE' ? mayBeNone : /^\d+$/.test(value) && !(isExecution && value > 31_536_000);
  if (!isValid) throw fault('ValidationException', `${key} is ${value}`);
}

export async function startSwfServer({ pageSize = 1000, pollMs = 100 } = {}) {
  const service = new SwfService();
  const polls = new Set<{ kind; request; answer }>();
  const pages = new Map();
  const swf = {
    service,
    polls,
    pollMs,
    emptyPoll: { taskToken: '', startedEventId: 0 } as object,
    /** Each request, as `{ operation, request, fault }`. */
    calls: [],
    /** What broke the model or SWF's documented rules. */
    violations: [],
    checked: 0,
    /** How far the server's clock is ahead, in milliseconds. It refuses signatures 5 minutes off. */
    clockAhead: 0,
    /** Changes what a listing gives, which on SWF is only eventually consistent. */
    listed: (executionInfos) => executionInfos,
    /** Runs before each operation. It may wait, or throw a `fault`. */
    before: async (operation, request) => void [operation, request],
  };

  service.onTask = () => {
    for (const { kind, request, answer } of polls) {
      const task = service.take(kind, request);
      if (task) answer(task);
    }
  };

  const poll = (kind, request, response) =>
    new Promise((resolve) => {
      const answer = (reply) => {
        polls.delete(open);
        clearTimeout(timeout);
        resolve(reply);
      };
      const open = { kind, request, answer };
      const timeout = setTimeout(() => answer(swf.emptyPoll), swf.pollMs);
      response.on('close', () => answer(swf.emptyPoll));
      polls.add(open);
      service.onTask();
    });

  /** A page token is valid only with the arguments of the request that gave it. */
  async function paged({ nextPageToken, ...request }, first) {
    const { reply, key } = nextPageToken
      ? pages.get(nextPageToken)
      : { reply: await first(), key: undefined };
    if (nextPageToken && key !== JSON.stringify(request))
      throw fault('ValidationException', 'Invalid token');
    const size = Math.min(request.maximumPageSize || 1000, pageSize);
    if (!(reply.events?.length > size)) return reply;
    const next = `page-${pages.size}`;
    pages.set(next, {
      reply: { ...reply, events: reply.events.slice(size) },
      key: JSON.stringify(request),
    });
    return { ...reply, events: reply.events.slice(0, size), nextPageToken: next };
  }

  const openRun = ({ workflowId, runId }) => {
    const run = service.open(workflowId, runId);
    if (!run) throw fault('UnknownResourceFault', `Unknown execution: ${workflowId}`);
    return run;
  };
  const list =
    (isClosed) =>
    ({ executionFilter }) => ({
      executionInfos: swf.listed(
        service.runs
          .filter(
            ({ ids, closed }) =>
              ids.workflowId === executionFilter.workflowId && !!closed === isClosed,
          )
          .map(({ ids, settings, events, closed }) => ({
            execution: ids,
            workflowType: settings.workflowType,
            startTimestamp: events[0].eventTimestamp,
            executionStatus: closed ? 'CLOSED' : 'OPEN',
            closeStatus: closed,
          }))
          .reverse(),
      ),
    });
  const respond =
    (how) =>
    ({ taskToken, ...rest }) =>
      service.endActivity(service.task(taskToken), how, rest);

  const operations = {
    RegisterActivityType: (request) => service.register('Activity', request),
    RegisterWorkflowType: (request) => service.register('Workflow', request),
    StartWorkflowExecution(request) {
      const cause = service.startRefusal(request);
      if (cause === 'WORKFLOW_ALREADY_RUNNING') throw fault('WorkflowExecutionAlreadyStartedFault');
      if (cause)
        throw fault(
          cause.startsWith('DEFAULT') ? 'DefaultUndefinedFault' : 'UnknownResourceFault',
          cause,
        );
      return { runId: service.start(request).ids.runId };
    },
    SignalWorkflowExecution: ({ signalName, input, ...ids }) =>
      service.tell(openRun(ids), 'WorkflowExecutionSignaled', { signalName, input }),
    RequestCancelWorkflowExecution: (ids) =>
      service.tell(openRun(ids), 'WorkflowExecutionCancelRequested', {}),
    TerminateWorkflowExecution: ({ reason, ...ids }) =>
      service.stopRun(openRun(ids), 'Terminated', { reason }),
    ListOpenWorkflowExecutions: list(false),
    ListClosedWorkflowExecutions: list(true),
    GetWorkflowExecutionHistory: (request) =>
      paged(request, () => {
        const { events } = service.runs.find(({ ids }) => ids.runId === request.execution.runId);
        return { events: request.reverseOrder ? events.toReversed() : [...events] };
      }),
    PollForDecisionTask: (request, response) =>
      paged(request, () => poll('Decision', request, response)),
    PollForActivityTask: (request, response) => poll('Activity', request, response),
    RespondDecisionTaskCompleted: (request) =>
      service.decide(service.task(request.taskToken), request),
    RespondActivityTaskCompleted: respond('Completed'),
    RespondActivityTaskFailed: respond('Failed'),
    RespondActivityTaskCanceled: respond('Canceled'),
    RecordActivityTaskHeartbeat({ taskToken, details }) {
      const task = service.task(taskToken);
      service.heartbeat(task, details);
      return { cancelRequested: task.cancelRequested ?? false };
    },
  };

  async function answer(incoming, response) {
    const body = await buffer(incoming);
    const target = incoming.headers['x-amz-target'];
    const call = {
      operation: target.split('.')[1],
      request: JSON.parse(String(body)),
      fault: undefined,
    };
    const { operation, request } = call;
    swf.calls.push(call);
    let reply;
    try {
      const isSigned = incoming.headers.authorization?.includes('/swf/aws4_request');
      const isJson = incoming.headers['content-type'] === 'application/x-amz-json-1.0';
      if (!isSigned || !isJson) throw fault('ValidationException', 'Bad headers');
      const signedAt = incoming.headers['x-amz-date'].replace(
        /(....)(..)(..T..)(..)/,
        '$1-$2-$3:$4:',
      );
      if (Math.abs(Date.now() + swf.clockAhead - Date.parse(signedAt)) > 300_000)
        throw fault('InvalidSignatureException', 'Signature expired');
      if (body.length > 1_000_000) throw fault('ValidationException', 'Request too large');
      checkText(request);
      await swf.before(operation, request);
      if ((request.domain ?? DOMAIN) !== DOMAIN)
        throw fault('UnknownResourceFault', `Unknown domain: ${request.domain}`);
      reply = (await operations[operation](request, response)) ?? {};
    } catch (error) {
      if (error.type === 'reset') return response.destroy();
      call.fault = error.type ?? 'ValidationException';
      if (call.fault === 'ValidationException') swf.violations.push(`${operation}: ${error.stack}`);
      reply = { __type: `com.amazonaws.swf.base.model#${call.fault}`, message: error.message };
    }
    const text = JSON.stringify(reply);
    if (swfModel) {
      swf.violations.push(
        ...exchangeDepartures(swfModel, { ...call, target, reply: JSON.parse(text) }),
      );
      swf.checked++;
    }
    const status = call.fault === 'InternalFailure' ? 500 : call.fault ? 400 : 200;
    const date = new Date(Date.now() + swf.clockAhead).toUTCString();
    response.writeHead(status, { 'content-type': 'application/x-amz-json-1.0', date }).end(text);
  }

  const server = createServer((incoming, response) =>
    answer(incoming, response).catch(() => response.destroy()),
  );
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  const credentials = { accessKeyId: 'dummy', secretAccessKey: 'dummy' };
  return Object.assign(swf, {
    options: {
      domain: DOMAIN,
      taskList: 'tasks',
      aws: { endpoint, region: 'us-east-1', credentials },
    },
    callsOf: (name) => swf.calls.filter(({ operation }) => operation === name),
    close() {
      service.stop();
      server.close();
      server.closeAllConnections();
    },
  });
}
