// The SQL functions that commit. Their text is part of the stored format, so it must not change. tables.ts explains the
// stored names, and docs/postgres.md describes the protocol.
import { CATALOG_TREE, COUNTERS_TREE, SHAPES_TREE } from '@slicedb/core';
import { ALIVE, INDEXED_KEY_BYTES } from '../server/columns.ts';
import { HEAD_QUERY } from './head.ts';
import { ALL_TREES, Lock, LockClass } from './locks.ts';

/**
 * Limits how many requests of other processes join a commit group. This keeps the group's result small, so that the
 * server never blocks on sending the result to a client while it holds the commit lock.
 */
const MAX_REQUESTS_OF_OTHERS = 256;

const START = `substring(w.key FOR ${INDEXED_KEY_BYTES})`;
const REST = `substring(w.key FROM ${INDEXED_KEY_BYTES + 1})`;
const DIGEST = `CASE WHEN octet_length(w.key) > ${INDEXED_KEY_BYTES} THEN sha256(${REST}) ELSE '' END`;
const LIVE_ROW = `FROM slicedb.entries e
  WHERE e.tree = w.tree AND e.key = ${START} AND e.digest = ${DIGEST} AND e.died = ${ALIVE}`;
const INSERT = 'INSERT INTO slicedb.entries (born, tree, bucket, key, digest, rest, value)';

/**
 * Applies one commit's writes to a server. A value is never updated in place: the old row gets a `died` version, and a
 * new row is inserted. Rows are found by `ctid`, which avoids a join that the planner might plan badly. In the system
 * tree of counters, a value is replaced only by a greater one.
 */
const WRITE = `
  CREATE FUNCTION slicedb.write(version bigint, trees integer[], buckets integer[], keys bytea[], contents bytea[])
  RETURNS void LANGUAGE plpgsql AS $$
  BEGIN
    UPDATE slicedb.entries SET died = version WHERE ctid = ANY (ARRAY (
      SELECT (SELECT ctid ${LIVE_ROW} AND (w.tree <> ${COUNTERS_TREE} OR w.content IS NULL OR e.value < w.content))
      FROM unnest(trees, keys, contents) w (tree, key, content)));
    ${INSERT} SELECT version, w.tree, w.bucket, ${START}, ${DIGEST}, ${REST}, w.content
    FROM unnest(trees, buckets, keys, contents) w (tree, bucket, key, content)
    WHERE w.content IS NOT NULL AND (w.tree <> ${COUNTERS_TREE} OR (SELECT ctid ${LIVE_ROW}) IS NULL);
  END $$;`;

/** Merges a tree that a load has staged into the live tree. A staged row without a value deletes its key. */
const MERGE = `
  CREATE FUNCTION slicedb.merge(version bigint, live integer, staged integer) RETURNS void LANGUAGE plpgsql AS $$
  BEGIN
    UPDATE slicedb.entries SET died = version WHERE ctid = ANY (ARRAY (
      SELECT (
        SELECT ctid FROM slicedb.entries e
        WHERE e.tree = live AND e.key = w.key AND e.digest = w.digest AND e.died = ${ALIVE})
      FROM slicedb.entries w WHERE w.tree = staged));
    ${INSERT} SELECT version, live, bucket, key, digest, rest, value FROM slicedb.entries
    WHERE tree = staged AND value IS NOT NULL;
  END $$;`;

export const SERVER_ROUTINES = WRITE + MERGE;

/**
 * Returns true if no load or priority lease has locked any of the trees. It finds out by taking shared locks, which
 * also keep loads and leases from locking the trees until the commit group ends.
 */
const IS_FREE = `
  CREATE FUNCTION slicedb.is_free(class integer, trees integer[]) RETURNS boolean LANGUAGE sql AS $$
    SELECT coalesce(bool_and(pg_try_advisory_xact_lock_shared(class, tree)), true) FROM unnest(trees) tree $$;`;

/**
 * Returns whether a request conflicts with a commit after version `since`. If `slicedb.commits` no longer lists those
 * commits, it assumes a conflict. The last test sorts the bounds of the request's read ranges together with the keys
 * that those commits wrote, and looks for a key that lies inside a range.
 */
const HAS_CONFLICT = `
  CREATE FUNCTION slicedb.is_overtaken(posting slicedb.inbox, since bigint, read integer[])
  RETURNS boolean LANGUAGE plpgsql AS $$
  BEGIN
    RETURN NOT EXISTS (SELECT FROM slicedb.commits WHERE version = since + 1)
      OR EXISTS (SELECT FROM slicedb.commits WHERE version > since AND whole && read)
      OR EXISTS (
        SELECT FROM (
          SELECT step, sum(step) OVER (ORDER BY key, step = 0 ROWS UNBOUNDED PRECEDING) AS depth
          FROM (
            SELECT unnest(posting.read_from), 1 UNION ALL SELECT unnest(posting.read_to), -1
            UNION ALL SELECT unnest(written), 0 FROM slicedb.commits WHERE version > since
          ) steps (key, step)
        ) walk WHERE step = 0 AND depth > 0);
  END $$;`;

/**
 * Validates one request, applies its writes to the coordinator server and records it as the next version. If it refuses
 * the request, it returns why: "conflict", "load" (a table lock) or "turn" (a priority lease). The caller must hold the
 * commit lock.
 */
const ACCEPT = `
  CREATE FUNCTION slicedb.accept(posting slicedb.inbox, token bigint) RETURNS jsonb LANGUAGE plpgsql AS $$
  DECLARE
    t slicedb.terms := posting.terms;
    head record;
    piece record;
    next bigint;
    other integer;
  BEGIN
    SELECT version, catalog, shares, posted INTO head FROM slicedb.commits ORDER BY version DESC LIMIT 1;
    IF t.since <> head.version AND t.read <> '{}' THEN
      IF slicedb.is_overtaken(posting, t.since, t.read) THEN RETURN '"conflict"'; END IF;
    END IF;
    IF NOT pg_try_advisory_xact_lock_shared(${Lock.load}) THEN
      IF NOT (slicedb.is_free(${LockClass.loadedWrites}, t.changed) AND slicedb.is_free(${LockClass.loadedDeletes}, t.emptied))
      THEN RETURN '"load"'; END IF;
    END IF;
    IF NOT t.has_turn AND NOT pg_try_advisory_xact_lock_shared(${Lock.lease}) THEN
      IF NOT slicedb.is_free(${LockClass.lease}, t.changed || ${ALL_TREES}) THEN RETURN '"turn"'; END IF;
    END IF;

    next := head.version + 1;
    FOR i IN 1 .. cardinality(t.live) LOOP PERFORM slicedb.merge(next, t.live[i], t.staged[i]); END LOOP;
    FOR piece IN DELETE FROM slicedb.inbox WHERE batch = posting.batch AND post = posting.post
      RETURNING server, trees, buckets, keys, contents
    LOOP
      IF piece.server = 0 THEN PERFORM slicedb.write(next, piece.trees, piece.buckets, piece.keys, piece.contents); END IF;
    END LOOP;
    IF t.fresh IS NOT NULL THEN
      DELETE FROM slicedb.garbage WHERE tree = ANY (t.fresh);
      UPDATE slicedb.garbage SET version = next WHERE version IS NULL;
    END IF;
    IF t.dropped <> '{}' THEN INSERT INTO slicedb.garbage SELECT unnest(t.dropped), next ON CONFLICT DO NOTHING; END IF;
    FOREACH other IN ARRAY t.servers LOOP
      head.shares := head.shares || jsonb_build_object(other, jsonb_build_object('version', next, 'token', token::text));
    END LOOP;
    INSERT INTO slicedb.commits (version, catalog, shares, posted, batch, post, whole, written) VALUES (
      next, CASE WHEN t.changed && '{${CATALOG_TREE},${SHAPES_TREE}}' THEN next ELSE head.catalog END, head.shares,
      greatest(head.posted, posting.id), posting.batch, posting.post, t.whole, posting.written);
    RETURN jsonb_build_object('batch', posting.batch::text, 'post', posting.post, 'version', next, 'servers', t.servers);
  END $$;`;

/**
 * Returns which of the commit requests that one session sent together are committed, and whether all commits after
 * version `since` are still listed.
 */
const COMMITTED = `
  CREATE FUNCTION slicedb.committed(own bigint, since bigint) RETURNS jsonb LANGUAGE plpgsql AS $$
  BEGIN
    RETURN jsonb_build_object(
      'committed', ARRAY (SELECT post FROM slicedb.commits WHERE version > since AND batch = own),
      'isComplete', EXISTS (SELECT FROM slicedb.commits WHERE version = since));
  END $$;`;

/**
 * Runs a commit group. `own` is the id of the commit requests that this session has put in `slicedb.inbox`, and each of
 * them is accepted or refused. If any was accepted and `takes_others` is set, the function then tries the requests of
 * other sessions that are waiting for the commit lock.
 * If another session has already committed all of this session's requests, the function releases the commit lock at
 * once. It does so by raising an exception, which is the only way to release a transaction-level lock early.
 */
const RUN_GROUP = `
  CREATE FUNCTION slicedb.run_round(own bigint, size integer, since bigint, takes_others boolean)
  RETURNS jsonb LANGUAGE plpgsql AS $$
  DECLARE
    head record;
    posting slicedb.inbox;
    verdict jsonb;
    refused jsonb := '{}';
    accepted jsonb := '[]';
    judged integer := 0;
    earlier jsonb := '{"committed": [], "isComplete": true}';
  BEGIN
    PERFORM pg_advisory_xact_lock(${LockClass.sender}, (own & 2147483647)::integer);
    BEGIN
      PERFORM pg_advisory_xact_lock(${Lock.commit});
      IF NOT EXISTS (SELECT FROM slicedb.inbox WHERE batch = own) THEN RAISE no_data_found; END IF;
    EXCEPTION WHEN no_data_found THEN
      RETURN slicedb.committed(own, since) || jsonb_build_object('refused', refused, 'accepted', accepted, 'head', (${HEAD_QUERY}));
    END;
    SELECT shares, posted INTO head FROM slicedb.commits ORDER BY version DESC LIMIT 1;
    FOR posting IN SELECT * FROM slicedb.inbox WHERE batch = own AND part = 0 AND server = 0 ORDER BY post LOOP
      judged := judged + 1;
      verdict := slicedb.accept(posting, own);
      IF verdict ? 'version' THEN
        accepted := accepted || verdict;
      ELSE
        refused := refused || jsonb_build_object(posting.post, verdict);
        DELETE FROM slicedb.inbox WHERE batch = own AND post = posting.post;
      END IF;
    END LOOP;
    IF judged < size THEN earlier := slicedb.committed(own, since); END IF;
    IF accepted <> '[]' AND takes_others THEN
      FOR posting IN SELECT * FROM slicedb.inbox WHERE id > head.posted ORDER BY id LIMIT ${MAX_REQUESTS_OF_OTHERS} LOOP
        CONTINUE WHEN (posting.terms).is_private
          OR pg_try_advisory_xact_lock_shared(${LockClass.sender}, (posting.batch & 2147483647)::integer);
        verdict := slicedb.accept(posting, own);
        IF verdict ? 'version' THEN accepted := accepted || verdict; END IF;
      END LOOP;
    END IF;
    RETURN earlier || jsonb_build_object('refused', refused, 'accepted', accepted, 'before', head.shares, 'head', (${HEAD_QUERY}));
  END $$;`;

export const COORDINATOR_ROUTINES = IS_FREE + HAS_CONFLICT + ACCEPT + COMMITTED + RUN_GROUP;
