/** Cuts the power or not, after a process has ended, and says which. */
export function maybeCutPower({ machine, random, faults, tally, trace }) {
  const isCut = random.chance(faults.dead ? 0.5 : 0.3);
  const [cut, uncut] = faults.dead ? ['power cut', 'kill'] : ['close, then a power cut', 'close'];
  tally(`ending: ${isCut ? cut : uncut}`);
  trace(isCut ? cut : uncut);
  if (isCut) machine.cutPower();
  return isCut;
}
