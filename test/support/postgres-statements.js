import pg from 'pg';

/**
 * Puts `intercept(text, send)` in the way of every statement that this process gives to pg. `send` passes it on to the
 * real server. Gives a function that takes it out of the way again.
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

/** Intercepts only the first statement that matches. */
export function interceptOnce(pattern, intercept) {
  const restore = interceptStatements((text, send) => {
    if (!pattern.test(text)) return send();
    restore();
    return intercept(send);
  });
}
