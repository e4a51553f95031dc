import { SCHEMA } from './schema.js';

/** What the sessions that write one journal have in common. */
export class Company {
  nextId = 0;
  #pending = new Set();

  /** Gives the call, which comes to say whether it `isCrossed`: another may have changed the definition under it. */
  begin(session, { kind, db }) {
    const call = { session, kind, db, isCrossed: false };
    for (const other of this.#pending) {
      call.isCrossed ||= crosses(other, call);
      other.isCrossed ||= crosses(call, other);
    }
    this.#pending.add(call);
    return call;
  }

  end(call) {
    this.#pending.delete(call);
  }
}

/** Within a process, index builds and loads wait for each other. */
function crosses({ session, kind, db }, other) {
  if (!db || db !== other.db) return false;
  const startsEra = kind.startsWith('load') && SCHEMA[db].options.duplicates === 'unsorted';
  return kind === 'setSlicing' || (session !== other.session && (kind === 'associate' || startsEra));
}

/** How a step may be refused because another process has changed the schema. The model judges all but EINVAL. */
export function lateRefusal({ kind }, { code, message }) {
  if (code === 'DB_SECONDARY_BAD' && message.includes('needs its key creator')) return 'EINVAL';
  if (code === 'ENOENT' && (kind === 'remove' || kind === 'dropIndex')) return code;
  const isOutdated = /no longer exists|already refers to|has no foreign key/.test(message);
  return code === 'EINVAL' && kind === 'setRule' && isOutdated ? code : undefined;
}
