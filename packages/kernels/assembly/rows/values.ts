// Scans a row that JavaScript has serialized from its own values. ../../src/value-rows.ts describes the layout.
import { Cell, Kind } from './cell';
import { GIVE_UP, Scanner } from './scanner';

export function scanValues(scanner: Scanner, row: usize): usize {
  let at = row;
  let room: u32 = 0;
  for (let place = scanner.cells.start; place < scanner.cells.end; place += 4) {
    const cell = load<Cell>(place);
    cell.kind = load<u8>(at++);
    cell.length = 0;
    if (cell.kind === Kind.Text || cell.kind === Kind.Odd) {
      cell.length = load<u16>(at);
      cell.start = at + 2;
      at = cell.start + cell.length;
      if (cell.kind === Kind.Odd && !cell.readOdd()) return GIVE_UP;
    } else if (cell.kind === Kind.Number) {
      cell.number = load<f64>(at);
      at += 8;
    }
    room += cell.room;
  }
  scanner.room = room;
  return at;
}
