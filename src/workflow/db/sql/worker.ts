import { ENTRY } from './common.js';

export const WORKER_FUNCTIONS = `
-- Leases activities, as far as their limits allow. A long input is left to read_task, so that the
-- reply fits in the socket of a process that has been paused, and the transaction can end.
CREATE FUNCTION claim_tasks(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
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

CREATE FUNCTION read_task(request jsonb) RETURNS TABLE (head text, body text) STABLE ${ENTRY} AS $$
BEGIN
  RETURN QUERY SELECT '{}', attributes FROM tasks WHERE execution = (request->'execution')::bigint
    AND opened_by = (request->'openedBy')::int AND claim = request->>'claim';
END $$;

-- Ends, halts or gives back tasks. The claim is the fence: only its holder changes a task.
CREATE FUNCTION report_tasks(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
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

-- Extends leases, and says of each task whether it is still this claim's, and still wanted.
CREATE FUNCTION renew_tasks(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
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

-- Says that a process is alive, or with a lease of 0 that it is gone.
CREATE FUNCTION register_process(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
BEGIN
  INSERT INTO processes VALUES (request->>'id', request->>'taskList', texts(request->'workflows'),
    texts(request->'activities'), clock() + span(request->'lease'))
  ON CONFLICT (id) DO UPDATE SET alive_until = excluded.alive_until;
  DELETE FROM processes WHERE id = ANY (ARRAY(
    SELECT id FROM processes WHERE alive_until <= clock() FOR UPDATE SKIP LOCKED));
END $$;

-- A process that has just started may have the code that halted executions wait for.
CREATE FUNCTION wake_halted(request jsonb) RETURNS TABLE (head text, body text) ${ENTRY} AS $$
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
`;
