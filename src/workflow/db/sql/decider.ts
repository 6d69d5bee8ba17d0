import { ENTRY } from './common.js';

export const DECIDER_FUNCTIONS = `
-- Leases executions that have news. One whose workflow this process lacks is left to another that
-- has it; if there is none, this one takes it, to halt it.
CREATE FUNCTION claim_decisions(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
DECLARE
  list text := request->>'taskList';
  mine text[] := texts(request->'keys');
  chosen bigint[];
  claimed json;
BEGIN
  -- A claim that a crash of the server loses only fences its own commit out.
  PERFORM set_config('synchronous_commit', 'off', true);
  chosen := ARRAY(
    SELECT e.id FROM (
      SELECT execution FROM news WHERE task_list = list AND NOT is_parked AND due <= clock() ORDER BY due
    ) n, LATERAL (
      SELECT id FROM executions WHERE id = n.execution AND claimed_until <= clock()
        AND (mine && keys_for(name, version) OR NOT EXISTS (
          SELECT FROM processes p WHERE p.task_list = list AND p.alive_until > clock()
            AND p.workflows && keys_for(name, version)))
      FOR NO KEY UPDATE SKIP LOCKED
    ) e LIMIT (request->'room')::int);
  WITH updated AS (
    UPDATE executions SET claim = request->>'claim', claimed_until = clock() + span(request->'lease'),
      lapses = lapses + (claim IS NOT NULL)::int
    WHERE id = ANY (chosen) RETURNING *
  )
  SELECT json_agg(json_build_object('id', id, 'run', run, 'eventCount', event_count, 'lapses', lapses,
    'isOpen', status = 'running', 'isHalted', halt IS NOT NULL)) INTO claimed FROM updated;
  head := json_build_object('claimed', coalesce(claimed, '[]'), 'now', to_ms(clock()), 'next', (
    SELECT to_ms(due) FROM news WHERE task_list = list AND NOT is_parked AND due > clock()
    ORDER BY due LIMIT 1));
  RETURN NEXT;
END $$;

-- Records nothing in the history, and tries again after a wait that grows to ten minutes.
CREATE FUNCTION halt_execution(e executions, item jsonb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  UPDATE executions SET halt = item->>'halt', halts = halts + 1, claim = NULL,
    claimed_until = '-infinity', lapses = CASE WHEN item ? 'hasCrashed' THEN lapses ELSE 0 END
  WHERE id = e.id;
  DELETE FROM news WHERE execution = e.id AND type = 'wake'
    AND (due > clock() AND label = 'halt' OR item->'seen' @> to_jsonb(id));
  UPDATE news SET is_parked = true WHERE execution = e.id AND NOT is_parked
    AND (item->'seen' @> to_jsonb(id) OR item ? 'parksAll' AND due <= clock());
  INSERT INTO news (execution, task_list, due, type, label)
  VALUES (e.id, e.task_list, clock() + least(1 << least(e.halts, 10), 600) * interval '1 second', 'wake', 'halt');
  IF e.halt IS NULL THEN PERFORM announce('halt'); END IF;
END $$;

CREATE FUNCTION carry_out(e executions, effect jsonb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  opener int := effect->'openedBy';
  other text;
  child record;
BEGIN
  CASE effect->>'do'
  WHEN 'wake' THEN
    PERFORM post(e.id, e.task_list, 'wake');
  WHEN 'startActivity' THEN
    INSERT INTO tasks (execution, opened_by, run, task_list, decider_list, priority, name, version,
      limit_key, limit_concurrency, attributes, due)
    VALUES (e.id, opener, e.run, effect->>'taskList', e.task_list, (effect->'priority')::int,
      effect->>'name', effect->>'version', effect->>'limitKey', (effect->'limitConcurrency')::bigint,
      effect->>'attributes', clock());
    PERFORM announce('work');
  WHEN 'cancelActivity' THEN
    DELETE FROM tasks WHERE execution = e.id AND opened_by = opener
      AND (claim IS NULL OR NOT effect ? 'waits');
    IF FOUND THEN
      PERFORM post(e.id, e.task_list, 'ActivityTaskCanceled', e.run, opener);
    ELSE
      UPDATE tasks SET is_cancelled = true WHERE execution = e.id AND opened_by = opener;
    END IF;
    PERFORM announce('stop');
  WHEN 'startTimer' THEN
    INSERT INTO news (execution, task_list, due, type, run, opened_by)
    VALUES (e.id, e.task_list, 'epoch'::timestamptz + span(effect->'due'), effect->>'type', e.run, opener);
  WHEN 'cancelTimer' THEN
    DELETE FROM news WHERE execution = e.id AND opened_by = opener AND type = 'TimerFired';
  WHEN 'startChild' THEN
    PERFORM post(e.id, e.task_list, CASE WHEN create_execution(effect, e.id, e.run) IS NULL
      THEN 'StartChildWorkflowExecutionFailed' ELSE 'ChildWorkflowExecutionStarted' END,
      e.run, opener, effect->>'runId');
  WHEN 'cancelChild' THEN
    SELECT id, task_list, parent INTO child FROM executions WHERE id = (SELECT latest_id(effect->>'workflowId'));
    IF child.parent = e.id THEN
      PERFORM post(child.id, child.task_list, 'WorkflowExecutionCancelRequested');
    END IF;
  WHEN 'signal' THEN
    other := tell(effect);
    PERFORM post(e.id, e.task_list, CASE WHEN other IS NULL
      THEN 'SignalExternalWorkflowExecutionFailed' ELSE 'ExternalWorkflowExecutionSignaled' END,
      e.run, opener, other);
  END CASE;
END $$;

-- Whether a signal that the workflow has just given up on has come, or is in an open transaction.
CREATE FUNCTION has_late_signal(target bigint, item jsonb) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
  PERFORM FROM executions WHERE id = target FOR UPDATE SKIP LOCKED;
  IF NOT item ? 'missed' THEN RETURN false; END IF;
  RETURN NOT FOUND OR EXISTS (
    SELECT FROM news WHERE execution = target AND type = 'WorkflowExecutionSignaled'
      AND item->'missed' ? label AND NOT item->'seen' @> to_jsonb(id));
END $$;

-- Gives whether the commit was made. It is not if the lease has passed to another.
CREATE FUNCTION commit_decision(item jsonb) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
  e executions;
  effect jsonb;
  next_run jsonb := item->'next';
  ending jsonb := item->'ending';
  new_count int := item->'eventCount';
  seen bigint[] := ARRAY(SELECT jsonb_array_elements(item->'seen')::bigint);
BEGIN
  SELECT * INTO e FROM executions WHERE id = (item->'id')::bigint FOR NO KEY UPDATE;
  IF e.claim IS DISTINCT FROM item->>'claim' THEN RETURN false; END IF;
  IF e.ended_at IS NOT NULL THEN
    UPDATE news SET is_parked = true WHERE execution = e.id;
    UPDATE executions SET claim = NULL, claimed_until = '-infinity' WHERE id = e.id;
    RETURN false;
  ELSIF item ? 'halt' THEN
    PERFORM halt_execution(e, item);
    RETURN true;
  ELSIF ending IS NOT NULL AND has_late_signal(e.id, item) THEN
    UPDATE executions SET claim = NULL, claimed_until = clock() + interval '50 ms' WHERE id = e.id;
    RETURN false;
  END IF;

  DELETE FROM news WHERE execution = e.id AND id = ANY (seen);
  IF new_count > e.event_count AND next_run IS NULL THEN
    INSERT INTO commits VALUES (e.id, e.event_count + 1, item->>'events');
  END IF;
  FOR effect IN SELECT jsonb_array_elements(item->'effects') LOOP
    PERFORM carry_out(e, effect);
  END LOOP;
  e.published := coalesce(item->>'published', e.published);

  IF ending IS NOT NULL THEN
    PERFORM end_execution(e, ending->>'status', ending->>'type', ending->>'event', new_count);
    RETURN true;
  END IF;
  UPDATE executions SET event_count = new_count, published = e.published, halt = NULL, halts = 0,
    claim = NULL, claimed_until = '-infinity', lapses = 0
  WHERE id = e.id;
  IF item ? 'timeout' THEN
    PERFORM stop_execution(e.id, 'timedOut', 'WorkflowExecutionTimedOut', item->>'timeout');
  ELSIF next_run IS NOT NULL THEN
    UPDATE executions SET run = run + 1, run_id = next_run->>'runId', version = next_run->>'version',
      event_count = 1
    WHERE id = e.id;
    PERFORM drop_tasks(e.id);
    DELETE FROM news WHERE execution = e.id AND run IS NOT NULL;
    DELETE FROM commits WHERE execution = e.id;
    PERFORM begin_run(e.id, next_run);
  END IF;
  RETURN true;
END $$;

CREATE FUNCTION commit_decisions(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
DECLARE
  item jsonb;
BEGIN
  PERFORM begin_batch(request);
  FOR item IN SELECT jsonb_array_elements(request->'items') LOOP
    head := json_build_object('isCommitted', commit_decision(item));
    RETURN NEXT;
  END LOOP;
END $$;
`;
