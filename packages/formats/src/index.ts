export { readCell } from './columns/cells.ts';
export { columnType, keyTypes } from './columns/expectations.ts';
export { matchName } from './columns/names.ts';
export { csvLine, neutralised } from './csv-output.ts';
export { parseExactJson } from './json/exact-json.ts';
export { loadFile } from './load-file.ts';
export { readPiece } from './read-piece.ts';
export { checkSettings } from './settings.ts';
export { counted, quoted, suggestion } from './wording.ts';
