import pg from 'pg';

/**
 * Calls `intercept(text, send)` in place of every statement that this process sends through pg. `send()` passes the
 * statement on to the server. Returns a function that ends the interception.
 */
export function interceptStatements(intercept) {
  const { query } = pg.Client.prototype;
  pg.Client.prototype.query = function (statement, ...rest) {
    return intercept(statement.text ?? statement, () => query.call(this, statement, ...rest));
  };
  return () => {
    pg.Client.prototype.query = query;
  };
}

/** Calls `intercept(send)` in place of the first statement whose text matches `pattern`. */
export function interceptOnce(pattern, intercept) {
  const restore = interceptStatements((text, send) => {
    if (!pattern.test(text)) return send();
    restore();
    return intercept(send);
  });
}
