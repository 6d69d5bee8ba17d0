// These are part of a migration: once released, they are replaced by another, and never edited.
// Every change is one call of a function, so a process that is paused or cut off holds no lock.

/**
 * The settings of the functions that the engine calls. A queue's statistics are always out of date,
 * and a plan that was made while its table was empty must not scan it once it is full.
 */
export const ENTRY = `LANGUAGE plpgsql SET search_path FROM CURRENT
SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off
SET enable_sort = off SET jit = off`;

export const COMMON_FUNCTIONS = `
-- The functions keep this path. By default, a caller's temporary tables would come before ours.
SELECT set_config('search_path', quote_ident(current_schema()) || ', pg_temp', true);

-- Every time is the server's, so that the machines' clocks need not agree.
CREATE FUNCTION clock() RETURNS timestamptz LANGUAGE sql STABLE AS $$ SELECT statement_timestamp() $$;

CREATE FUNCTION to_ms(t timestamptz) RETURNS bigint LANGUAGE sql STABLE AS $$
  SELECT floor(extract(epoch FROM t) * 1000)::bigint
$$;

CREATE FUNCTION span(ms jsonb) RETURNS interval LANGUAGE sql IMMUTABLE AS $$
  SELECT ms::float8 * interval '1 millisecond'
$$;

CREATE FUNCTION texts(list jsonb) RETURNS text[] LANGUAGE sql IMMUTABLE AS $$
  SELECT ARRAY(SELECT jsonb_array_elements_text(list))
$$;

-- The keys under which a process may have the function for a type.
CREATE FUNCTION keys_for(name text, version text) RETURNS text[] LANGUAGE sql IMMUTABLE AS $$
  SELECT ARRAY[name || '@' || version, name || '@*', '*']
$$;

CREATE FUNCTION announce(what text) RETURNS void LANGUAGE sql AS $$
  SELECT pg_notify(current_schema(), what)
$$;

-- A batch does not wait long for a lock: its items are then tried one by one.
CREATE FUNCTION begin_batch(request jsonb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  IF request ? 'isBatch' THEN PERFORM set_config('lock_timeout', '200ms', true); END IF;
END $$;

CREATE FUNCTION event_text(id int, type text, attributes text) RETURNS text LANGUAGE sql STABLE AS $$
  SELECT format('{"eventId":%s,"eventType":"%s","eventTimestamp":%s,"%sEventAttributes":%s}',
    id, type, round(to_ms(clock()) / 1000.0, 3), lower(left(type, 1)) || substr(type, 2), attributes)
$$;

CREATE FUNCTION post(
  execution bigint, task_list text, type text, run int = NULL, opened_by int = NULL,
  label text = NULL, attributes text = NULL
) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO news (execution, task_list, due, type, run, opened_by, label, attributes)
  VALUES ($1, $2, clock(), $3, $4, $5, $6, $7);
  PERFORM announce('decide');
END $$;

CREATE FUNCTION begin_run(target bigint, spec jsonb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO commits
  VALUES (target, 1, '[' || event_text(1, 'WorkflowExecutionStarted', spec->>'attributes') || ']');
  PERFORM post(target, spec->>'taskList', 'wake');
END $$;

-- Gives NULL if the workflow id is taken.
CREATE FUNCTION create_execution(spec jsonb, by_id bigint = NULL, by_run int = NULL)
RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
  latest record;
  created bigint;
BEGIN
  SELECT generation, ended_at INTO latest FROM executions WHERE workflow_id = spec->>'workflowId'
  ORDER BY generation DESC LIMIT 1 FOR KEY SHARE;
  IF FOUND AND (latest.ended_at IS NULL OR spec ? 'onlyIfNew') THEN RETURN NULL; END IF;
  INSERT INTO executions (workflow_id, generation, run_id, name, version, task_list, child_policy,
    parent, parent_run, parent_event, started_at)
  VALUES (spec->>'workflowId', coalesce(latest.generation, 0) + 1, spec->>'runId', spec->>'name',
    spec->>'version', spec->>'taskList', spec->>'childPolicy',
    by_id, by_run, (spec->'openedBy')::int, clock())
  ON CONFLICT (workflow_id, generation) DO NOTHING RETURNING id INTO created;
  IF FOUND THEN PERFORM begin_run(created, spec); END IF;
  RETURN created;
END $$;

-- Posts to the open execution with a workflow id, and gives its run id, or NULL if there is none.
CREATE FUNCTION tell(message jsonb) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  target record;
BEGIN
  -- The lock holds up no decision, but lets one that ends the execution see that this is on its way.
  SELECT id, run_id, task_list, ended_at INTO target FROM executions
  WHERE workflow_id = message->>'workflowId' ORDER BY generation DESC LIMIT 1 FOR KEY SHARE;
  IF NOT FOUND OR target.ended_at IS NOT NULL THEN RETURN NULL; END IF;
  PERFORM post(target.id, target.task_list, message->>'type',
    label => message->>'label', attributes => message->>'attributes');
  RETURN target.run_id;
END $$;

-- The caller has locked the row, and has written the closing event to the history.
CREATE FUNCTION end_execution(e executions, new_status text, type text, event text, events int)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  parent_list text;
BEGIN
  UPDATE executions SET status = new_status, closing = event, event_count = events,
    published = e.published, ended_at = clock(), halt = NULL, claim = NULL,
    claimed_until = '-infinity', lapses = 0
  WHERE id = e.id;
  PERFORM drop_tasks(e.id);
  -- Results and signals that came too late stay, for a retry.
  DELETE FROM news n WHERE execution = e.id AND n.type IN ('wake', 'timeout', 'TimerFired');
  UPDATE news SET is_parked = true WHERE execution = e.id;
  PERFORM announce('end ' || e.id);
  IF e.parent_event IS NULL THEN RETURN; END IF;
  SELECT task_list INTO parent_list FROM executions
  WHERE id = e.parent AND run = e.parent_run AND status = 'running';
  IF FOUND THEN
    PERFORM post(e.parent, parent_list, 'Child' || type, e.parent_run, e.parent_event, e.run_id, event);
  END IF;
END $$;

CREATE FUNCTION drop_tasks(target bigint) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM tasks WHERE execution = target;
  IF FOUND THEN PERFORM announce('stop'); END IF;
END $$;

-- Ends an execution without its code, and applies its child policy. Gives whether it was open.
CREATE FUNCTION stop_execution(target bigint, new_status text, type text, attributes text)
RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
  e executions;
  child record;
  event text;
  cause constant text := '{"cause":"CHILD_POLICY_APPLIED"}';
BEGIN
  SELECT * INTO e FROM executions WHERE id = target FOR NO KEY UPDATE;
  IF NOT FOUND OR e.ended_at IS NOT NULL THEN RETURN false; END IF;
  event := event_text(e.event_count + 1, type, attributes);
  INSERT INTO commits VALUES (e.id, e.event_count + 1, '[' || event || ']');
  PERFORM end_execution(e, new_status, type, event, e.event_count + 1);
  FOR child IN SELECT id, task_list FROM executions
    WHERE parent = e.id AND parent_run = e.run AND ended_at IS NULL
  LOOP
    IF e.child_policy = 'TERMINATE' THEN
      PERFORM stop_execution(child.id, 'terminated', 'WorkflowExecutionTerminated', cause);
    ELSIF e.child_policy = 'REQUEST_CANCEL' THEN
      PERFORM post(child.id, child.task_list, 'WorkflowExecutionCancelRequested', attributes => cause);
    END IF;
  END LOOP;
  RETURN true;
END $$;

-- Gives each execution's commits after an event, the halt of a task, and the news that is due.
CREATE FUNCTION read_histories(request jsonb) RETURNS TABLE (head text, body text) STABLE ${ENTRY} AS $$
DECLARE
  item jsonb;
  target bigint;
  n record;
  size bigint;
BEGIN
  FOR item IN SELECT jsonb_array_elements(request->'items') LOOP
    target := item->'id';
    IF item ? 'after' THEN
      RETURN QUERY SELECT json_build_object('execution', target, 'type', 'run', 'run', run,
        'label', run_id)::text, workflow_id FROM executions WHERE id = target;
      RETURN QUERY SELECT json_build_object('execution', target, 'type', 'commit')::text, events
      FROM commits WHERE execution = target AND first_event > (item->'after')::int ORDER BY first_event;
    END IF;
    RETURN QUERY SELECT json_build_object('execution', target, 'type', 'halt')::text, halt
    FROM tasks WHERE execution = target AND halt IS NOT NULL LIMIT 1;
    size := 0;
    -- The offset keeps the planner from reading all executions' news in the order of due.
    FOR n IN SELECT * FROM (SELECT * FROM news WHERE execution = target OFFSET 0) own
      WHERE due <= clock() ORDER BY due, id
    LOOP
      IF size > (request->'maxBytes')::bigint THEN
        RETURN QUERY SELECT json_build_object('execution', target, 'type', 'more')::text, NULL;
        EXIT;
      END IF;
      size := size + coalesce(octet_length(n.attributes), 0);
      head := json_build_object('execution', target, 'id', n.id, 'type', n.type, 'run', n.run,
        'openedBy', n.opened_by, 'label', n.label, 'time', to_ms(n.due));
      body := n.attributes;
      RETURN NEXT;
    END LOOP;
  END LOOP;
END $$;
`;
