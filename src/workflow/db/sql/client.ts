import { ENTRY } from './common.js';

export const CLIENT_FUNCTIONS = `
CREATE FUNCTION start_executions(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
DECLARE
  item jsonb;
BEGIN
  PERFORM begin_batch(request);
  FOR item IN SELECT jsonb_array_elements(request->'items') LOOP
    head := json_build_object('id', create_execution(item));
    RETURN NEXT;
  END LOOP;
END $$;

CREATE FUNCTION tell_executions(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
DECLARE
  item jsonb;
BEGIN
  PERFORM begin_batch(request);
  FOR item IN SELECT jsonb_array_elements(request->'items') LOOP
    head := json_build_object('isOpen', tell(item) IS NOT NULL);
    RETURN NEXT;
  END LOOP;
END $$;

CREATE FUNCTION latest_id(wanted text) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN (SELECT id FROM executions WHERE workflow_id = wanted ORDER BY generation DESC LIMIT 1);
END $$;

CREATE FUNCTION find_execution(request jsonb) RETURNS TABLE (head text, body text) STABLE ${ENTRY} AS $$
DECLARE
  target bigint := latest_id(request->>'workflowId');
BEGIN
  RETURN QUERY SELECT json_build_object('id', id, 'name', name)::text, NULL
  FROM executions WHERE id = target;
END $$;

CREATE FUNCTION terminate_execution(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
BEGIN
  head := json_build_object('isOpen', stop_execution(latest_id(request->>'workflowId'),
    'terminated', 'WorkflowExecutionTerminated', request->>'attributes'));
  RETURN NEXT;
END $$;

-- An execution, and the open children of its run, with theirs.
CREATE FUNCTION family(target bigint) RETURNS SETOF executions LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN QUERY WITH RECURSIVE members AS (
    SELECT * FROM executions WHERE id = target
    UNION ALL
    SELECT child.* FROM members m, LATERAL (
      SELECT * FROM executions WHERE parent = m.id AND parent_run = m.run AND ended_at IS NULL OFFSET 0
    ) child
  ) SELECT * FROM members;
END $$;

-- Why an open execution, or a child that it waits for, cannot go on.
CREATE FUNCTION halt_of(target bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
  IF NOT EXISTS (SELECT FROM executions WHERE halt IS NOT NULL) THEN RETURN NULL; END IF;
  RETURN (SELECT halt FROM family(target) WHERE halt IS NOT NULL LIMIT 1);
END $$;

-- The body is the closing event or the halt. An execution that is gone has no status.
CREATE FUNCTION read_states(request jsonb) RETURNS TABLE (head text, body text) STABLE ${ENTRY} AS $$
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

CREATE FUNCTION read_published(request jsonb) RETURNS TABLE (head text, body text) STABLE ${ENTRY} AS $$
BEGIN
  RETURN QUERY SELECT '{}', published FROM executions WHERE id = (request->'id')::bigint;
END $$;

-- The one function that is planned for its arguments, since they choose the index.
CREATE FUNCTION list_executions(request jsonb) RETURNS TABLE (head text, body text) STABLE
LANGUAGE plpgsql SET search_path FROM CURRENT SET plan_cache_mode = force_custom_plan
SET enable_seqscan = off SET jit = off AS $$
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

CREATE FUNCTION reopen_execution(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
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

CREATE FUNCTION resume_execution(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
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

-- Deletes some of the executions that have passed their retention, and gives their number.
CREATE FUNCTION purge_executions(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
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
`;
