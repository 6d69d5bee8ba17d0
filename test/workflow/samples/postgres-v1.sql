--
-- PostgreSQL database dump
--

\restrict b2NUDvvWEJKm0mD14Y88gBMFdJHFNwydsBZhPx93d8CFo2Rqc7C1jNJM8AIp3U7

-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: sundrykit_workflow; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA sundrykit_workflow;


--
-- Name: announce(text); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.announce(what text) RETURNS void
    LANGUAGE sql
    AS $$
  SELECT pg_notify(current_schema(), what)
$$;


--
-- Name: begin_batch(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.begin_batch(request jsonb) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  IF request ? 'isBatch' THEN PERFORM set_config('lock_timeout', '200ms', true); END IF;
END $$;


--
-- Name: begin_run(bigint, jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.begin_run(target bigint, spec jsonb) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  INSERT INTO commits
  VALUES (target, 1, '[' || event_text(1, 'WorkflowExecutionStarted', spec->>'attributes') || ']');
  PERFORM post(target, spec->>'taskList', 'wake');
END $$;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: executions; Type: TABLE; Schema: sundrykit_workflow; Owner: -
--

CREATE TABLE sundrykit_workflow.executions (
    id bigint NOT NULL,
    workflow_id text NOT NULL,
    generation integer NOT NULL,
    run integer DEFAULT 1 NOT NULL,
    run_id text NOT NULL,
    name text NOT NULL,
    version text NOT NULL,
    task_list text NOT NULL,
    child_policy text NOT NULL,
    parent bigint,
    parent_run integer,
    parent_event integer,
    status text DEFAULT 'running'::text NOT NULL,
    event_count integer DEFAULT 1 NOT NULL,
    published text,
    closing text,
    halt text,
    halts integer DEFAULT 0 NOT NULL,
    claim text,
    claimed_until timestamp with time zone DEFAULT '-infinity'::timestamp with time zone NOT NULL,
    lapses integer DEFAULT 0 NOT NULL,
    started_at timestamp with time zone NOT NULL,
    ended_at timestamp with time zone
)
WITH (fillfactor='70');


--
-- Name: carry_out(sundrykit_workflow.executions, jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.carry_out(e sundrykit_workflow.executions, effect jsonb) RETURNS void
    LANGUAGE plpgsql
    AS $$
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


--
-- Name: claim_decisions(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.claim_decisions(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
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


--
-- Name: claim_tasks(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.claim_tasks(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  list text := request->>'taskList';
  mine text[] := texts(request->'keys');
  held bigint[] := ARRAY(SELECT jsonb_array_elements(request->'held')::bigint);
  limits jsonb := request->'limits';
  room int := request->'room';
  -- Tasks with this many lapses may be what kills their process, which takes one of them at a time.
  suspect_from bigint := request->'suspectFrom';
  takes_suspect boolean := request->'takesSuspect';
  full_names text[] := '{}';
  full_keys text[] := '{}';
  is_counting boolean := false;
  is_held_up boolean := true;
  t record;
BEGIN
  WHILE is_held_up AND room > 0 LOOP
    is_held_up := false;
    FOR t IN SELECT execution, opened_by, id, name, version, limit_key, limit_concurrency, halt,
        is_cancelled, lapses + (claim IS NOT NULL)::int AS lapses,
        CASE WHEN octet_length(attributes) <= 2000 THEN attributes END AS attributes
      FROM tasks
      WHERE task_list = list AND due <= clock() AND id <> ALL (held) AND name <> ALL (full_names)
        AND (limit_key IS NULL OR limit_key <> ALL (full_keys))
        AND (takes_suspect OR lapses + (claim IS NOT NULL)::int < suspect_from)
        AND (mine && keys_for(name, version) OR NOT EXISTS (
          SELECT FROM processes p WHERE p.task_list = list AND p.alive_until > clock()
            AND p.activities && keys_for(name, version)))
      ORDER BY priority DESC, id LIMIT room FOR NO KEY UPDATE SKIP LOCKED
    LOOP
      IF NOT is_counting AND (limits ? t.name OR t.limit_key IS NOT NULL) THEN
        -- Those who count take turns, so each sees what the one before has claimed.
        PERFORM pg_advisory_xact_lock('tasks'::regclass::oid::int, 0);
        is_counting := true;
      END IF;
      IF t.name = ANY (full_names) OR t.limit_key = ANY (full_keys)
        OR t.lapses >= suspect_from AND NOT takes_suspect THEN
        is_held_up := true;
      ELSIF limits ? t.name AND (limits->t.name)::bigint <= (
        SELECT count(*) FROM tasks WHERE name = t.name AND claim IS NOT NULL AND due > clock()
      ) THEN
        full_names := full_names || t.name;
        is_held_up := true;
      ELSIF t.limit_key IS NOT NULL AND t.limit_concurrency <= (
        SELECT count(*) FROM tasks WHERE limit_key = t.limit_key AND claim IS NOT NULL AND due > clock()
      ) THEN
        full_keys := full_keys || t.limit_key;
        is_held_up := true;
      ELSE
        UPDATE tasks SET claim = request->>'claim', due = clock() + span(request->'lease'), lapses = t.lapses
        WHERE execution = t.execution AND opened_by = t.opened_by;
        room := room - 1;
        held := held || t.id;
        takes_suspect := takes_suspect AND t.lapses < suspect_from;
        head := json_build_object('id', t.id, 'execution', t.execution, 'openedBy', t.opened_by,
          'lapses', t.lapses, 'isCancelled', t.is_cancelled, 'isHalted', t.halt IS NOT NULL);
        body := t.attributes;
        RETURN NEXT;
      END IF;
    END LOOP;
  END LOOP;
END $$;


--
-- Name: clock(); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.clock() RETURNS timestamp with time zone
    LANGUAGE sql STABLE
    AS $$ SELECT statement_timestamp() $$;


--
-- Name: commit_decision(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.commit_decision(item jsonb) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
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


--
-- Name: commit_decisions(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.commit_decisions(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  item jsonb;
BEGIN
  PERFORM begin_batch(request);
  FOR item IN SELECT jsonb_array_elements(request->'items') LOOP
    head := json_build_object('isCommitted', commit_decision(item));
    RETURN NEXT;
  END LOOP;
END $$;


--
-- Name: create_execution(jsonb, bigint, integer); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.create_execution(spec jsonb, by_id bigint DEFAULT NULL::bigint, by_run integer DEFAULT NULL::integer) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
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


--
-- Name: drop_tasks(bigint); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.drop_tasks(target bigint) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  DELETE FROM tasks WHERE execution = target;
  IF FOUND THEN PERFORM announce('stop'); END IF;
END $$;


--
-- Name: end_execution(sundrykit_workflow.executions, text, text, text, integer); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.end_execution(e sundrykit_workflow.executions, new_status text, type text, event text, events integer) RETURNS void
    LANGUAGE plpgsql
    AS $$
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


--
-- Name: event_text(integer, text, text); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.event_text(id integer, type text, attributes text) RETURNS text
    LANGUAGE sql STABLE
    AS $$
  SELECT format('{"eventId":%s,"eventType":"%s","eventTimestamp":%s,"%sEventAttributes":%s}',
    id, type, round(to_ms(clock()) / 1000.0, 3), lower(left(type, 1)) || substr(type, 2), attributes)
$$;


--
-- Name: family(bigint); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.family(target bigint) RETURNS SETOF sundrykit_workflow.executions
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  RETURN QUERY WITH RECURSIVE members AS (
    SELECT * FROM executions WHERE id = target
    UNION ALL
    SELECT child.* FROM members m, LATERAL (
      SELECT * FROM executions WHERE parent = m.id AND parent_run = m.run AND ended_at IS NULL OFFSET 0
    ) child
  ) SELECT * FROM members;
END $$;


--
-- Name: find_execution(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.find_execution(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql STABLE
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  target bigint := latest_id(request->>'workflowId');
BEGIN
  RETURN QUERY SELECT json_build_object('id', id, 'name', name)::text, NULL
  FROM executions WHERE id = target;
END $$;


--
-- Name: halt_execution(sundrykit_workflow.executions, jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.halt_execution(e sundrykit_workflow.executions, item jsonb) RETURNS void
    LANGUAGE plpgsql
    AS $$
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


--
-- Name: halt_of(bigint); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.halt_of(target bigint) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  IF NOT EXISTS (SELECT FROM executions WHERE halt IS NOT NULL) THEN RETURN NULL; END IF;
  RETURN (SELECT halt FROM family(target) WHERE halt IS NOT NULL LIMIT 1);
END $$;


--
-- Name: has_late_signal(bigint, jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.has_late_signal(target bigint, item jsonb) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
BEGIN
  PERFORM FROM executions WHERE id = target FOR UPDATE SKIP LOCKED;
  IF NOT item ? 'missed' THEN RETURN false; END IF;
  RETURN NOT FOUND OR EXISTS (
    SELECT FROM news WHERE execution = target AND type = 'WorkflowExecutionSignaled'
      AND item->'missed' ? label AND NOT item->'seen' @> to_jsonb(id));
END $$;


--
-- Name: keys_for(text, text); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.keys_for(name text, version text) RETURNS text[]
    LANGUAGE sql IMMUTABLE
    AS $$
  SELECT ARRAY[name || '@' || version, name || '@*', '*']
$$;


--
-- Name: latest_id(text); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.latest_id(wanted text) RETURNS bigint
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  RETURN (SELECT id FROM executions WHERE workflow_id = wanted ORDER BY generation DESC LIMIT 1);
END $$;


--
-- Name: list_executions(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.list_executions(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql STABLE
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_custom_plan'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  wanted text[] := CASE WHEN request ? 'statuses' THEN texts(request->'statuses') END;
  stored text[] := CASE WHEN wanted IS NOT NULL THEN array_replace(wanted, 'halted', 'running') END;
  wanted_name text := request->>'name';
  after_id bigint := coalesce((request->'after')::bigint, 0);
BEGIN
  RETURN QUERY WITH RECURSIVE halted AS (
    SELECT id, parent, parent_run FROM executions WHERE halt IS NOT NULL
    UNION
    SELECT p.id, p.parent, p.parent_run FROM halted h
    JOIN executions p ON p.id = h.parent AND p.run = h.parent_run AND p.status = 'running'
  )
  SELECT json_build_object('workflowId', workflow_id, 'name', name, 'status', shown)::text, NULL
  FROM (
    SELECT id, workflow_id, name,
      CASE WHEN status = 'running' AND id IN (SELECT id FROM halted) THEN 'halted' ELSE status END AS shown
    FROM executions e
    WHERE id > after_id AND (stored IS NULL OR status = ANY (stored))
      AND (name = wanted_name OR wanted_name IS NULL AND name <> request->>'except')
      AND NOT EXISTS (
        SELECT FROM executions WHERE workflow_id = e.workflow_id AND generation > e.generation OFFSET 0)
  ) latest
  WHERE wanted IS NULL OR shown = ANY (wanted) ORDER BY id LIMIT (request->'limit')::bigint;
END $$;


--
-- Name: post(bigint, text, text, integer, integer, text, text); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.post(execution bigint, task_list text, type text, run integer DEFAULT NULL::integer, opened_by integer DEFAULT NULL::integer, label text DEFAULT NULL::text, attributes text DEFAULT NULL::text) RETURNS void
    LANGUAGE plpgsql
    AS $_$
BEGIN
  INSERT INTO news (execution, task_list, due, type, run, opened_by, label, attributes)
  VALUES ($1, $2, clock(), $3, $4, $5, $6, $7);
  PERFORM announce('decide');
END $_$;


--
-- Name: purge_executions(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.purge_executions(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  expired bigint[] := ARRAY(
    SELECT id FROM executions WHERE ended_at <= clock() - span(request->'retention')
    ORDER BY ended_at LIMIT (request->'limit')::int FOR UPDATE SKIP LOCKED);
BEGIN
  DELETE FROM news WHERE execution = ANY (expired);
  DELETE FROM commits WHERE execution = ANY (expired);
  DELETE FROM executions WHERE id = ANY (expired);
  RETURN QUERY SELECT json_build_object('count', cardinality(expired))::text, NULL;
END $$;


--
-- Name: read_histories(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.read_histories(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql STABLE
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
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


--
-- Name: read_published(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.read_published(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql STABLE
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  RETURN QUERY SELECT '{}', published FROM executions WHERE id = (request->'id')::bigint;
END $$;


--
-- Name: read_states(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.read_states(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql STABLE
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  target bigint;
  e record;
BEGIN
  FOR target IN SELECT jsonb_array_elements(request->'items') LOOP
    SELECT status, closing INTO e FROM executions WHERE id = target;
    head := json_build_object('status', e.status);
    body := CASE e.status WHEN 'running' THEN halt_of(target) ELSE e.closing END;
    RETURN NEXT;
  END LOOP;
END $$;


--
-- Name: read_task(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.read_task(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql STABLE
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  RETURN QUERY SELECT '{}', attributes FROM tasks WHERE execution = (request->'execution')::bigint
    AND opened_by = (request->'openedBy')::int AND claim = request->>'claim';
END $$;


--
-- Name: register_process(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.register_process(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  INSERT INTO processes VALUES (request->>'id', request->>'taskList', texts(request->'workflows'),
    texts(request->'activities'), clock() + span(request->'lease'))
  ON CONFLICT (id) DO UPDATE SET alive_until = excluded.alive_until;
  DELETE FROM processes WHERE id = ANY (ARRAY(
    SELECT id FROM processes WHERE alive_until <= clock() FOR UPDATE SKIP LOCKED));
END $$;


--
-- Name: renew_tasks(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.renew_tasks(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  item jsonb;
  target bigint;
  opener int;
  t record;
BEGIN
  FOR item IN SELECT jsonb_array_elements(request->'items') LOOP
    target := item->'execution';
    opener := item->'openedBy';
    -- A row that is locked is being ended or cancelled, and must not hold up the others.
    SELECT claim INTO t FROM tasks WHERE execution = target AND opened_by = opener
    FOR NO KEY UPDATE SKIP LOCKED;
    IF t.claim = item->>'claim' THEN
      UPDATE tasks SET due = clock() + span(request->'lease') WHERE execution = target AND opened_by = opener;
    END IF;
    SELECT claim, is_cancelled INTO t FROM tasks WHERE execution = target AND opened_by = opener;
    head := json_build_object('isHeld', t.claim IS NOT DISTINCT FROM item->>'claim', 'isCancelled', t.is_cancelled);
    RETURN NEXT;
  END LOOP;
END $$;


--
-- Name: reopen_execution(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.reopen_execution(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  e executions;
BEGIN
  SELECT * INTO e FROM executions WHERE id = (request->'id')::bigint FOR UPDATE;
  IF NOT FOUND OR e.status <> 'failed' OR e.run <> (request->'run')::int THEN RETURN; END IF;
  IF latest_id(e.workflow_id) <> e.id THEN RETURN; END IF;
  DELETE FROM commits WHERE execution = e.id;
  DELETE FROM news WHERE execution = e.id AND request->'seen' @> to_jsonb(id);
  INSERT INTO commits VALUES (e.id, 1, request->>'events');
  UPDATE executions SET status = 'running', run = run + 1, event_count = (request->'eventCount')::int,
    published = request->>'published', closing = NULL, ended_at = NULL, halts = 0,
    parent = NULL, parent_run = NULL, parent_event = NULL
  WHERE id = e.id;
  PERFORM post(e.id, e.task_list, 'wake');
  RETURN QUERY SELECT '{}', NULL;
END $$;


--
-- Name: report_tasks(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.report_tasks(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  item jsonb;
  target bigint;
  opener int;
  t record;
BEGIN
  PERFORM begin_batch(request);
  FOR item IN SELECT jsonb_array_elements(request->'items') LOOP
    target := item->'execution';
    opener := item->'openedBy';
    CASE item->>'do'
    WHEN 'end' THEN
      DELETE FROM tasks WHERE execution = target AND opened_by = opener
        AND claim IS NOT DISTINCT FROM item->>'claim' RETURNING run, decider_list INTO t;
      IF FOUND THEN
        PERFORM post(target, t.decider_list, item->>'type', t.run, opener, NULL, item->>'attributes');
        IF item ? 'isLimited' THEN PERFORM announce('work'); END IF;
      END IF;
    WHEN 'giveBack' THEN
      UPDATE tasks SET claim = NULL, due = clock() + span(item->'delay'), lapses = (item->'lapses')::int
      WHERE execution = target AND opened_by = opener AND claim IS NOT DISTINCT FROM item->>'claim';
      IF FOUND THEN PERFORM announce('work'); END IF;
    WHEN 'halt' THEN
      UPDATE tasks SET claim = NULL, due = clock() + span(item->'delay'), halt = item->>'halt'
      WHERE execution = target AND opened_by = opener AND claim IS NOT DISTINCT FROM item->>'claim'
      RETURNING run, decider_list INTO t;
      IF FOUND AND item ? 'isNew' THEN PERFORM post(target, t.decider_list, 'wake'); END IF;
    WHEN 'unhalt' THEN
      UPDATE tasks SET halt = NULL
      WHERE execution = target AND opened_by = opener AND claim IS NOT DISTINCT FROM item->>'claim'
      RETURNING run, decider_list INTO t;
      IF FOUND THEN PERFORM post(target, t.decider_list, 'wake'); END IF;
    END CASE;
    head := json_build_object('isHeld', FOUND);
    RETURN NEXT;
  END LOOP;
END $$;


--
-- Name: resume_execution(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.resume_execution(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  e record;
BEGIN
  FOR e IN SELECT id, task_list FROM family(latest_id(request->>'workflowId')) WHERE halt IS NOT NULL LOOP
    UPDATE executions SET halt = NULL, halts = 0, lapses = 0 WHERE id = e.id;
    UPDATE tasks SET halt = NULL, lapses = 0, due = clock()
    WHERE execution = e.id AND halt IS NOT NULL AND claim IS NULL;
    PERFORM post(e.id, e.task_list, 'wake'), announce('work');
  END LOOP;
END $$;


--
-- Name: span(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.span(ms jsonb) RETURNS interval
    LANGUAGE sql IMMUTABLE
    AS $$
  SELECT ms::float8 * interval '1 millisecond'
$$;


--
-- Name: start_executions(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.start_executions(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  item jsonb;
BEGIN
  PERFORM begin_batch(request);
  FOR item IN SELECT jsonb_array_elements(request->'items') LOOP
    head := json_build_object('id', create_execution(item));
    RETURN NEXT;
  END LOOP;
END $$;


--
-- Name: stop_execution(bigint, text, text, text); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.stop_execution(target bigint, new_status text, type text, attributes text) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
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


--
-- Name: tell(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.tell(message jsonb) RETURNS text
    LANGUAGE plpgsql
    AS $$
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


--
-- Name: tell_executions(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.tell_executions(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  item jsonb;
BEGIN
  PERFORM begin_batch(request);
  FOR item IN SELECT jsonb_array_elements(request->'items') LOOP
    head := json_build_object('isOpen', tell(item) IS NOT NULL);
    RETURN NEXT;
  END LOOP;
END $$;


--
-- Name: terminate_execution(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.terminate_execution(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  head := json_build_object('isOpen', stop_execution(latest_id(request->>'workflowId'),
    'terminated', 'WorkflowExecutionTerminated', request->>'attributes'));
  RETURN NEXT;
END $$;


--
-- Name: texts(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.texts(list jsonb) RETURNS text[]
    LANGUAGE sql IMMUTABLE
    AS $$
  SELECT ARRAY(SELECT jsonb_array_elements_text(list))
$$;


--
-- Name: to_ms(timestamp with time zone); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.to_ms(t timestamp with time zone) RETURNS bigint
    LANGUAGE sql STABLE
    AS $$
  SELECT floor(extract(epoch FROM t) * 1000)::bigint
$$;


--
-- Name: wake_halted(jsonb); Type: FUNCTION; Schema: sundrykit_workflow; Owner: -
--

CREATE FUNCTION sundrykit_workflow.wake_halted(request jsonb) RETURNS TABLE(head text, body text)
    LANGUAGE plpgsql
    SET search_path TO 'sundrykit_workflow', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
  activities text[] := texts(request->'activities');
  workflows text[] := texts(request->'workflows');
  most bigint := request->'maxRecoveries';
  freed bigint[];
  e record;
BEGIN
  WITH halted AS MATERIALIZED (SELECT execution, opened_by, task_list, name, version, claim, lapses
    FROM tasks WHERE halt IS NOT NULL FOR NO KEY UPDATE SKIP LOCKED
  ), updated AS (
    UPDATE tasks t SET halt = NULL, due = clock() FROM halted h
    WHERE (t.execution, t.opened_by) = (h.execution, h.opened_by) AND h.task_list = request->>'taskList'
      AND h.claim IS NULL AND h.lapses <= most AND activities && keys_for(h.name, h.version)
    RETURNING t.execution
  ) SELECT array_agg(execution) INTO freed FROM updated;
  FOR e IN SELECT id, task_list FROM executions WHERE halt IS NOT NULL AND (id = ANY (freed)
      OR task_list = request->>'taskList' AND lapses <= most AND workflows && keys_for(name, version))
    FOR NO KEY UPDATE SKIP LOCKED
  LOOP
    UPDATE executions SET halt = NULL WHERE id = e.id;
    PERFORM post(e.id, e.task_list, 'wake');
  END LOOP;
END $$;


--
-- Name: commits; Type: TABLE; Schema: sundrykit_workflow; Owner: -
--

CREATE TABLE sundrykit_workflow.commits (
    execution bigint NOT NULL,
    first_event integer NOT NULL,
    events text NOT NULL
);


--
-- Name: executions_id_seq; Type: SEQUENCE; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE sundrykit_workflow.executions ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME sundrykit_workflow.executions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: format; Type: TABLE; Schema: sundrykit_workflow; Owner: -
--

CREATE TABLE sundrykit_workflow.format (
    version integer NOT NULL
);


--
-- Name: migrations; Type: TABLE; Schema: sundrykit_workflow; Owner: -
--

CREATE TABLE sundrykit_workflow.migrations (
    id text NOT NULL,
    "position" integer NOT NULL,
    checksum text NOT NULL,
    started_at timestamp with time zone NOT NULL,
    applied_at timestamp with time zone,
    format smallint NOT NULL
);


--
-- Name: news; Type: TABLE; Schema: sundrykit_workflow; Owner: -
--

CREATE TABLE sundrykit_workflow.news (
    execution bigint NOT NULL,
    id bigint NOT NULL,
    task_list text NOT NULL,
    due timestamp with time zone NOT NULL,
    is_parked boolean DEFAULT false NOT NULL,
    type text NOT NULL,
    run integer,
    opened_by integer,
    label text,
    attributes text
)
WITH (autovacuum_vacuum_scale_factor='0.01', autovacuum_vacuum_threshold='2000');


--
-- Name: news_id_seq; Type: SEQUENCE; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE sundrykit_workflow.news ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME sundrykit_workflow.news_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: processes; Type: TABLE; Schema: sundrykit_workflow; Owner: -
--

CREATE TABLE sundrykit_workflow.processes (
    id text NOT NULL,
    task_list text NOT NULL,
    workflows text[] NOT NULL,
    activities text[] NOT NULL,
    alive_until timestamp with time zone NOT NULL
);


--
-- Name: tasks; Type: TABLE; Schema: sundrykit_workflow; Owner: -
--

CREATE TABLE sundrykit_workflow.tasks (
    execution bigint NOT NULL,
    opened_by integer NOT NULL,
    id bigint NOT NULL,
    run integer NOT NULL,
    task_list text NOT NULL,
    decider_list text NOT NULL,
    priority integer NOT NULL,
    name text NOT NULL,
    version text NOT NULL,
    limit_key text,
    limit_concurrency bigint,
    attributes text NOT NULL,
    due timestamp with time zone NOT NULL,
    claim text,
    lapses integer DEFAULT 0 NOT NULL,
    is_cancelled boolean DEFAULT false NOT NULL,
    halt text
)
WITH (autovacuum_vacuum_scale_factor='0.01', autovacuum_vacuum_threshold='2000');


--
-- Name: tasks_id_seq; Type: SEQUENCE; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE sundrykit_workflow.tasks ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME sundrykit_workflow.tasks_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Data for Name: commits; Type: TABLE DATA; Schema: sundrykit_workflow; Owner: -
--

COPY sundrykit_workflow.commits (execution, first_event, events) FROM stdin;
1	1	[{"eventId":1,"eventType":"WorkflowExecutionStarted","eventTimestamp":1797858021.819,"workflowExecutionStartedEventAttributes":{"taskList":{"name":"default"},"childPolicy":"TERMINATE","executionStartToCloseTimeout":"NONE","taskStartToCloseTimeout":"60","workflowType":{"name":"order","version":"1.0"},"input":"sundrykit:1:value:{\\"$\\":\\"bigint\\",\\"v\\":\\"1999\\"}"}}]
2	1	[{"eventId":1,"eventType":"WorkflowExecutionStarted","eventTimestamp":1797858021.894,"workflowExecutionStartedEventAttributes":{"taskList":{"name":"default"},"childPolicy":"TERMINATE","executionStartToCloseTimeout":"NONE","taskStartToCloseTimeout":"60","workflowType":{"name":"bill","version":"1.0"},"input":"1"}}]
1	2	[{"eventId":2,"eventType":"DecisionTaskScheduled","eventTimestamp":1797858021.892,"decisionTaskScheduledEventAttributes":{"taskList":{"name":"default"}}},{"eventId":3,"eventType":"DecisionTaskStarted","eventTimestamp":1797858021.892,"decisionTaskStartedEventAttributes":{"scheduledEventId":2}},{"eventId":4,"eventType":"DecisionTaskCompleted","eventTimestamp":1797858021.892,"decisionTaskCompletedEventAttributes":{"scheduledEventId":2,"startedEventId":3,"executionContext":"sundrykit:1:notes:{\\"patches\\":[\\"tax\\"]}"}},{"eventId":5,"eventType":"ActivityTaskScheduled","eventTimestamp":1797858021.892,"activityTaskScheduledEventAttributes":{"decisionTaskCompletedEventId":4,"taskList":{"name":"default"},"activityType":{"name":"price","version":"1.0"},"scheduleToStartTimeout":"60","startToCloseTimeout":"300","scheduleToCloseTimeout":"360","heartbeatTimeout":"60","activityId":"1-1-60","input":"sundrykit:1:value:{\\"$\\":\\"bigint\\",\\"v\\":\\"3998\\"}"}}]
2	2	[{"eventId":2,"eventType":"DecisionTaskScheduled","eventTimestamp":1797858021.944,"decisionTaskScheduledEventAttributes":{"taskList":{"name":"default"}}},{"eventId":3,"eventType":"DecisionTaskStarted","eventTimestamp":1797858021.944,"decisionTaskStartedEventAttributes":{"scheduledEventId":2}},{"eventId":4,"eventType":"DecisionTaskCompleted","eventTimestamp":1797858021.944,"decisionTaskCompletedEventAttributes":{"scheduledEventId":2,"startedEventId":3,"executionContext":"sundrykit:1"}},{"eventId":5,"eventType":"ActivityTaskScheduled","eventTimestamp":1797858021.944,"activityTaskScheduledEventAttributes":{"decisionTaskCompletedEventId":4,"taskList":{"name":"default"},"activityType":{"name":"bill","version":"1.0"},"scheduleToStartTimeout":"60","startToCloseTimeout":"300","scheduleToCloseTimeout":"360","heartbeatTimeout":"60","activityId":"1-1-60","input":"1"}}]
1	6	[{"eventId":6,"eventType":"ActivityTaskStarted","eventTimestamp":1797858021.966,"activityTaskStartedEventAttributes":{"scheduledEventId":5}},{"eventId":7,"eventType":"ActivityTaskCompleted","eventTimestamp":1797858021.966,"activityTaskCompletedEventAttributes":{"scheduledEventId":5,"startedEventId":6,"result":"sundrykit:1:value:{\\"$\\":\\"bigint\\",\\"v\\":\\"3998\\"}"}},{"eventId":8,"eventType":"DecisionTaskScheduled","eventTimestamp":1797858021.982,"decisionTaskScheduledEventAttributes":{"taskList":{"name":"default"}}},{"eventId":9,"eventType":"DecisionTaskStarted","eventTimestamp":1797858021.982,"decisionTaskStartedEventAttributes":{"scheduledEventId":8}},{"eventId":10,"eventType":"DecisionTaskCompleted","eventTimestamp":1797858021.982,"decisionTaskCompletedEventAttributes":{"scheduledEventId":8,"startedEventId":9,"executionContext":"sundrykit:1","published":"sundrykit:1:value:{\\"$\\":\\"Map\\",\\"v\\":[[\\"Zoë\\",{\\"$\\":\\"bigint\\",\\"v\\":\\"3998\\"}]]}"}},{"eventId":11,"eventType":"ActivityTaskScheduled","eventTimestamp":1797858021.982,"activityTaskScheduledEventAttributes":{"decisionTaskCompletedEventId":10,"taskList":{"name":"default"},"activityType":{"name":"ship","version":"1.0"},"limit":{"key":"depot","concurrency":1},"scheduleToStartTimeout":"60","startToCloseTimeout":"300","scheduleToCloseTimeout":"360","heartbeatTimeout":"60","activityId":"2-1-60"}},{"eventId":12,"eventType":"TimerStarted","eventTimestamp":1797858021.982,"timerStartedEventAttributes":{"decisionTaskCompletedEventId":10,"control":"sundrykit.select","timerId":"3","startToFireTimeout":"31536000000"}},{"eventId":13,"eventType":"StartChildWorkflowExecutionInitiated","eventTimestamp":1797858021.982,"startChildWorkflowExecutionInitiatedEventAttributes":{"decisionTaskCompletedEventId":10,"taskList":{"name":"default"},"workflowType":{"name":"pack","version":"1.0"},"childPolicy":"TERMINATE","executionStartToCloseTimeout":"NONE","taskStartToCloseTimeout":"60","workflowId":"pack"}}]
3	1	[{"eventId":1,"eventType":"WorkflowExecutionStarted","eventTimestamp":1797858021.996,"workflowExecutionStartedEventAttributes":{"taskList":{"name":"default"},"workflowType":{"name":"pack","version":"1.0"},"childPolicy":"TERMINATE","executionStartToCloseTimeout":"NONE","taskStartToCloseTimeout":"60","parentWorkflowExecution":{"workflowId":"order","runId":"6a5c22d5daf351f6f1534f967aecef37"},"parentInitiatedEventId":13}}]
2	6	[{"eventId":6,"eventType":"ActivityTaskStarted","eventTimestamp":1797858021.999,"activityTaskStartedEventAttributes":{"scheduledEventId":5}},{"eventId":7,"eventType":"ActivityTaskCompleted","eventTimestamp":1797858021.999,"activityTaskCompletedEventAttributes":{"scheduledEventId":5,"startedEventId":6,"result":"1"}},{"eventId":8,"eventType":"DecisionTaskScheduled","eventTimestamp":1797858022.01,"decisionTaskScheduledEventAttributes":{"taskList":{"name":"default"}}},{"eventId":9,"eventType":"DecisionTaskStarted","eventTimestamp":1797858022.01,"decisionTaskStartedEventAttributes":{"scheduledEventId":8}},{"eventId":10,"eventType":"DecisionTaskCompleted","eventTimestamp":1797858022.01,"decisionTaskCompletedEventAttributes":{"scheduledEventId":8,"startedEventId":9,"executionContext":"sundrykit:1"}},{"eventId":11,"eventType":"WorkflowExecutionCompleted","eventTimestamp":1797858022.01,"workflowExecutionCompletedEventAttributes":{"decisionTaskCompletedEventId":10,"result":"1"}}]
4	1	[{"eventId":1,"eventType":"WorkflowExecutionStarted","eventTimestamp":1797858022.031,"workflowExecutionStartedEventAttributes":{"taskList":{"name":"default"},"childPolicy":"TERMINATE","executionStartToCloseTimeout":"NONE","taskStartToCloseTimeout":"60","workflowType":{"name":"bill","version":"1.0"},"input":"2"}}]
1	14	[{"eventId":14,"eventType":"ChildWorkflowExecutionStarted","eventTimestamp":1797858021.996,"childWorkflowExecutionStartedEventAttributes":{"workflowExecution":{"workflowId":"pack","runId":"84498b6625461bd8c618e4a609dadf93"},"workflowType":{"name":"pack","version":"1.0"},"initiatedEventId":13}}]
3	2	[{"eventId":2,"eventType":"DecisionTaskScheduled","eventTimestamp":1797858022.019,"decisionTaskScheduledEventAttributes":{"taskList":{"name":"default"}}},{"eventId":3,"eventType":"DecisionTaskStarted","eventTimestamp":1797858022.019,"decisionTaskStartedEventAttributes":{"scheduledEventId":2}},{"eventId":4,"eventType":"DecisionTaskCompleted","eventTimestamp":1797858022.019,"decisionTaskCompletedEventAttributes":{"scheduledEventId":2,"startedEventId":3,"executionContext":"sundrykit:1"}}]
4	2	[{"eventId":2,"eventType":"DecisionTaskScheduled","eventTimestamp":1797858022.043,"decisionTaskScheduledEventAttributes":{"taskList":{"name":"default"}}},{"eventId":3,"eventType":"DecisionTaskStarted","eventTimestamp":1797858022.043,"decisionTaskStartedEventAttributes":{"scheduledEventId":2}},{"eventId":4,"eventType":"DecisionTaskCompleted","eventTimestamp":1797858022.043,"decisionTaskCompletedEventAttributes":{"scheduledEventId":2,"startedEventId":3,"executionContext":"sundrykit:1"}},{"eventId":5,"eventType":"ActivityTaskScheduled","eventTimestamp":1797858022.043,"activityTaskScheduledEventAttributes":{"decisionTaskCompletedEventId":4,"taskList":{"name":"default"},"activityType":{"name":"bill","version":"1.0"},"scheduleToStartTimeout":"60","startToCloseTimeout":"300","scheduleToCloseTimeout":"360","heartbeatTimeout":"60","activityId":"1-1-60","input":"2"}}]
4	6	[{"eventId":6,"eventType":"ActivityTaskStarted","eventTimestamp":1797858022.182,"activityTaskStartedEventAttributes":{"scheduledEventId":5}},{"eventId":7,"eventType":"ActivityTaskFailed","eventTimestamp":1797858022.182,"activityTaskFailedEventAttributes":{"scheduledEventId":5,"startedEventId":6,"reason":"Error","details":"sundrykit:1:thrown:{\\"value\\":{\\"$\\":\\"Error\\",\\"v\\":{\\"name\\":\\"Error\\",\\"message\\":\\"bank is down\\",\\"fields\\":{}}},\\"stack\\":\\"Error: bank is down\\"}"}},{"eventId":8,"eventType":"DecisionTaskScheduled","eventTimestamp":1797858022.186,"decisionTaskScheduledEventAttributes":{"taskList":{"name":"default"}}},{"eventId":9,"eventType":"DecisionTaskStarted","eventTimestamp":1797858022.186,"decisionTaskStartedEventAttributes":{"scheduledEventId":8}},{"eventId":10,"eventType":"DecisionTaskCompleted","eventTimestamp":1797858022.186,"decisionTaskCompletedEventAttributes":{"scheduledEventId":8,"startedEventId":9,"executionContext":"sundrykit:1"}},{"eventId":11,"eventType":"WorkflowExecutionFailed","eventTimestamp":1797858022.186,"workflowExecutionFailedEventAttributes":{"decisionTaskCompletedEventId":10,"reason":"Error","details":"sundrykit:1:thrown:{\\"value\\":{\\"$\\":\\"Error\\",\\"v\\":{\\"name\\":\\"Error\\",\\"message\\":\\"bank is down\\",\\"fields\\":{}}},\\"stack\\":\\"Error: bank is down\\"}"}}]
5	1	[{"eventId":1,"eventType":"WorkflowExecutionStarted","eventTimestamp":1797858022.283,"workflowExecutionStartedEventAttributes":{"taskList":{"name":"default"},"childPolicy":"ABANDON","executionStartToCloseTimeout":"NONE","taskStartToCloseTimeout":"60","workflowType":{"name":"sundrykit.schedule","version":"1.0"},"input":"sundrykit:1:continued:{\\"input\\":\\"sundrykit:1:value:{\\\\\\"id\\\\\\":\\\\\\"yearly\\\\\\",\\\\\\"settings\\\\\\":{\\\\\\"cron\\\\\\":\\\\\\"0 9 1 7 *\\\\\\",\\\\\\"timeZone\\\\\\":\\\\\\"Europe/Berlin\\\\\\",\\\\\\"workflow\\\\\\":\\\\\\"bill\\\\\\",\\\\\\"input\\\\\\":3,\\\\\\"overlap\\\\\\":\\\\\\"allow\\\\\\",\\\\\\"catchUp\\\\\\":{\\\\\\"$\\\\\\":\\\\\\"number\\\\\\",\\\\\\"v\\\\\\":\\\\\\"Infinity\\\\\\"}},\\\\\\"due\\\\\\":1814425200000}\\",\\"signals\\":[{\\"name\\":\\"change\\",\\"input\\":\\"sundrykit:1:value:{\\\\\\"cron\\\\\\":\\\\\\"0 9 1 7 *\\\\\\",\\\\\\"timeZone\\\\\\":\\\\\\"Europe/Berlin\\\\\\",\\\\\\"workflow\\\\\\":\\\\\\"bill\\\\\\",\\\\\\"input\\\\\\":3,\\\\\\"overlap\\\\\\":\\\\\\"allow\\\\\\",\\\\\\"catchUp\\\\\\":{\\\\\\"$\\\\\\":\\\\\\"number\\\\\\",\\\\\\"v\\\\\\":\\\\\\"Infinity\\\\\\"}}\\"}]}"}}]
5	2	[{"eventId":2,"eventType":"DecisionTaskScheduled","eventTimestamp":1797858022.293,"decisionTaskScheduledEventAttributes":{"taskList":{"name":"default"}}},{"eventId":3,"eventType":"DecisionTaskStarted","eventTimestamp":1797858022.293,"decisionTaskStartedEventAttributes":{"scheduledEventId":2}},{"eventId":4,"eventType":"DecisionTaskCompleted","eventTimestamp":1797858022.293,"decisionTaskCompletedEventAttributes":{"scheduledEventId":2,"startedEventId":3,"executionContext":"sundrykit:1"}},{"eventId":5,"eventType":"TimerStarted","eventTimestamp":1797858022.293,"timerStartedEventAttributes":{"decisionTaskCompletedEventId":4,"control":"sundrykit.select","timerId":"1","startToFireTimeout":"16567177.707"}}]
\.


--
-- Data for Name: executions; Type: TABLE DATA; Schema: sundrykit_workflow; Owner: -
--

COPY sundrykit_workflow.executions (id, workflow_id, generation, run, run_id, name, version, task_list, child_policy, parent, parent_run, parent_event, status, event_count, published, closing, halt, halts, claim, claimed_until, lapses, started_at, ended_at) FROM stdin;
2	done	1	1	1cb143119d70ee00bbd826b9862769bf	bill	1.0	default	TERMINATE	\N	\N	\N	completed	11	\N	{"eventId":11,"eventType":"WorkflowExecutionCompleted","eventTimestamp":1797858022.01,"workflowExecutionCompletedEventAttributes":{"decisionTaskCompletedEventId":10,"result":"1"}}	\N	0	\N	-infinity	0	2026-12-21 13:00:21.894052+00	2026-12-21 13:00:22.016492+00
3	pack	1	1	84498b6625461bd8c618e4a609dadf93	pack	1.0	default	TERMINATE	1	1	13	running	4	\N	\N	\N	0	\N	-infinity	0	2026-12-21 13:00:21.996721+00	\N
4	broken	1	1	f251a7cdddda7bac586cedb424769cde	bill	1.0	default	TERMINATE	\N	\N	\N	failed	11	\N	{"eventId":11,"eventType":"WorkflowExecutionFailed","eventTimestamp":1797858022.186,"workflowExecutionFailedEventAttributes":{"decisionTaskCompletedEventId":10,"reason":"Error","details":"sundrykit:1:thrown:{\\"value\\":{\\"$\\":\\"Error\\",\\"v\\":{\\"name\\":\\"Error\\",\\"message\\":\\"bank is down\\",\\"fields\\":{}}},\\"stack\\":\\"Error: bank is down\\"}"}}	\N	0	\N	-infinity	0	2026-12-21 13:00:22.031241+00	2026-12-21 13:00:22.195892+00
5	sundrykit.schedule.yearly	1	1	6c81490a90cae9278d4df747afffd62b	sundrykit.schedule	1.0	default	ABANDON	\N	\N	\N	running	5	\N	\N	\N	0	\N	-infinity	0	2026-12-21 13:00:22.283586+00	\N
1	order	1	1	6a5c22d5daf351f6f1534f967aecef37	order	1.0	default	TERMINATE	\N	\N	\N	running	14	sundrykit:1:value:{"$":"Map","v":[["Zoë",{"$":"bigint","v":"3998"}]]}	\N	\N	0	0123456789abcdef.1	2026-12-21 13:00:43.313807+00	0	2026-12-21 13:00:21.819005+00	\N
\.


--
-- Data for Name: format; Type: TABLE DATA; Schema: sundrykit_workflow; Owner: -
--

COPY sundrykit_workflow.format (version) FROM stdin;
1
\.


--
-- Data for Name: migrations; Type: TABLE DATA; Schema: sundrykit_workflow; Owner: -
--

COPY sundrykit_workflow.migrations (id, "position", checksum, started_at, applied_at, format) FROM stdin;
1_tables	1	b14f0f027a21ee75f8744ea4549730e61fe573241c5dae88b863ce7f988d616a	2026-12-21 13:00:21.535194+00	2026-12-21 13:00:21.536235+00	1
2_functions	2	c10e936c528cdd03ae69f9bd9dedbd93355fb3ebc0dd39e25dadb7d2c0252c5e	2026-12-21 13:00:21.60761+00	2026-12-21 13:00:21.611781+00	1
\.


--
-- Data for Name: news; Type: TABLE DATA; Schema: sundrykit_workflow; Owner: -
--

COPY sundrykit_workflow.news (execution, id, task_list, due, is_parked, type, run, opened_by, label, attributes) FROM stdin;
1	5	default	3026-04-23 13:00:21.982+00	f	TimerFired	1	12	\N	\N
5	11	default	2027-07-01 07:00:00+00	f	TimerFired	1	5	\N	\N
1	12	default	2026-12-21 13:00:23.322219+00	f	WorkflowExecutionSignaled	\N	\N	"note"	{"signalName":"note","input":"sundrykit:1:value:{\\"$\\":\\"Date\\",\\"v\\":5}"}
\.


--
-- Data for Name: processes; Type: TABLE DATA; Schema: sundrykit_workflow; Owner: -
--

COPY sundrykit_workflow.processes (id, task_list, workflows, activities, alive_until) FROM stdin;
32a6f01d7d80cf3f	default	{order@1.0,pack@1.0,bill@1.0,sundrykit.schedule@1.0}	{price@1.0,ship@1.0,bill@1.0}	2026-12-21 13:00:41.791838+00
\.


--
-- Data for Name: tasks; Type: TABLE DATA; Schema: sundrykit_workflow; Owner: -
--

COPY sundrykit_workflow.tasks (execution, opened_by, id, run, task_list, decider_list, priority, name, version, limit_key, limit_concurrency, attributes, due, claim, lapses, is_cancelled, halt) FROM stdin;
1	11	3	1	default	default	0	ship	1.0	"depot"	1	{"ids":{"workflowId":"order","runId":"6a5c22d5daf351f6f1534f967aecef37"},"scheduled":{"taskList":{"name":"default"},"activityType":{"name":"ship","version":"1.0"},"limit":{"key":"depot","concurrency":1},"scheduleToStartTimeout":"60","startToCloseTimeout":"300","scheduleToCloseTimeout":"360","heartbeatTimeout":"60","activityId":"2-1-60"}}	2026-12-21 13:00:42.017612+00	32a6f01d7d80cf3f.15	0	f	\N
\.


--
-- Name: executions_id_seq; Type: SEQUENCE SET; Schema: sundrykit_workflow; Owner: -
--

SELECT pg_catalog.setval('sundrykit_workflow.executions_id_seq', 5, true);


--
-- Name: news_id_seq; Type: SEQUENCE SET; Schema: sundrykit_workflow; Owner: -
--

SELECT pg_catalog.setval('sundrykit_workflow.news_id_seq', 12, true);


--
-- Name: tasks_id_seq; Type: SEQUENCE SET; Schema: sundrykit_workflow; Owner: -
--

SELECT pg_catalog.setval('sundrykit_workflow.tasks_id_seq', 4, true);


--
-- Name: commits commits_pkey; Type: CONSTRAINT; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE ONLY sundrykit_workflow.commits
    ADD CONSTRAINT commits_pkey PRIMARY KEY (execution, first_event);


--
-- Name: executions executions_pkey; Type: CONSTRAINT; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE ONLY sundrykit_workflow.executions
    ADD CONSTRAINT executions_pkey PRIMARY KEY (id);


--
-- Name: executions executions_workflow_id_generation_key; Type: CONSTRAINT; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE ONLY sundrykit_workflow.executions
    ADD CONSTRAINT executions_workflow_id_generation_key UNIQUE (workflow_id, generation);


--
-- Name: format format_pkey; Type: CONSTRAINT; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE ONLY sundrykit_workflow.format
    ADD CONSTRAINT format_pkey PRIMARY KEY (version);


--
-- Name: migrations migrations_pkey; Type: CONSTRAINT; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE ONLY sundrykit_workflow.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (id);


--
-- Name: migrations migrations_position_key; Type: CONSTRAINT; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE ONLY sundrykit_workflow.migrations
    ADD CONSTRAINT migrations_position_key UNIQUE ("position");


--
-- Name: news news_pkey; Type: CONSTRAINT; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE ONLY sundrykit_workflow.news
    ADD CONSTRAINT news_pkey PRIMARY KEY (execution, id);


--
-- Name: processes processes_pkey; Type: CONSTRAINT; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE ONLY sundrykit_workflow.processes
    ADD CONSTRAINT processes_pkey PRIMARY KEY (id);


--
-- Name: tasks tasks_pkey; Type: CONSTRAINT; Schema: sundrykit_workflow; Owner: -
--

ALTER TABLE ONLY sundrykit_workflow.tasks
    ADD CONSTRAINT tasks_pkey PRIMARY KEY (execution, opened_by);


--
-- Name: executions_ended_at_idx; Type: INDEX; Schema: sundrykit_workflow; Owner: -
--

CREATE INDEX executions_ended_at_idx ON sundrykit_workflow.executions USING btree (ended_at) WHERE (ended_at IS NOT NULL);


--
-- Name: executions_name_id_idx; Type: INDEX; Schema: sundrykit_workflow; Owner: -
--

CREATE INDEX executions_name_id_idx ON sundrykit_workflow.executions USING btree (name, id);


--
-- Name: executions_parent_idx; Type: INDEX; Schema: sundrykit_workflow; Owner: -
--

CREATE INDEX executions_parent_idx ON sundrykit_workflow.executions USING btree (parent) WHERE ((parent IS NOT NULL) AND (ended_at IS NULL));


--
-- Name: executions_status_id_idx; Type: INDEX; Schema: sundrykit_workflow; Owner: -
--

CREATE INDEX executions_status_id_idx ON sundrykit_workflow.executions USING btree (status, id) WHERE (status <> ALL (ARRAY['running'::text, 'completed'::text]));


--
-- Name: executions_task_list_idx; Type: INDEX; Schema: sundrykit_workflow; Owner: -
--

CREATE INDEX executions_task_list_idx ON sundrykit_workflow.executions USING btree (task_list) WHERE (halt IS NOT NULL);


--
-- Name: news_task_list_due_idx; Type: INDEX; Schema: sundrykit_workflow; Owner: -
--

CREATE INDEX news_task_list_due_idx ON sundrykit_workflow.news USING btree (task_list, due) WHERE (NOT is_parked);


--
-- Name: tasks_execution_idx; Type: INDEX; Schema: sundrykit_workflow; Owner: -
--

CREATE INDEX tasks_execution_idx ON sundrykit_workflow.tasks USING btree (execution) WHERE (halt IS NOT NULL);


--
-- Name: tasks_limit_key_idx; Type: INDEX; Schema: sundrykit_workflow; Owner: -
--

CREATE INDEX tasks_limit_key_idx ON sundrykit_workflow.tasks USING btree (limit_key) WHERE ((claim IS NOT NULL) AND (limit_key IS NOT NULL));


--
-- Name: tasks_name_idx; Type: INDEX; Schema: sundrykit_workflow; Owner: -
--

CREATE INDEX tasks_name_idx ON sundrykit_workflow.tasks USING btree (name) WHERE (claim IS NOT NULL);


--
-- Name: tasks_task_list_priority_id_idx; Type: INDEX; Schema: sundrykit_workflow; Owner: -
--

CREATE INDEX tasks_task_list_priority_id_idx ON sundrykit_workflow.tasks USING btree (task_list, priority DESC, id);


--
-- PostgreSQL database dump complete
--

\unrestrict b2NUDvvWEJKm0mD14Y88gBMFdJHFNwydsBZhPx93d8CFo2Rqc7C1jNJM8AIp3U7

