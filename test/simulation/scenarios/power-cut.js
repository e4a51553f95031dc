/** Randomly cuts the power after a process has exited or crashed. Returns whether the power was cut. */
export function maybeCutPower({ machine, random, faults, tally, trace }) {
  const isPowerCut = random.chance(faults.dead ? 0.5 : 0.3);
  const [withCut, withoutCut] = faults.dead ? ['power cut', 'kill'] : ['close, then a power cut', 'close'];
  tally(`exit: ${isPowerCut ? withCut : withoutCut}`);
  trace(isPowerCut ? withCut : withoutCut);
  if (isPowerCut) machine.cutPower();
  return isPowerCut;
}
