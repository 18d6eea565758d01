// What MRS, MSR and CPS do.

import { CONTROL, IPSR } from './layout';
import { APSR_FLAGS, APSR_GE, IPSR_BITS, N_PRIV, SPSEL, type State } from './state';

/** The numbers that instructions know them by. Those below `MSP` are parts of xPSR. */
const [MSP, PSP, MSPLIM, PSPLIM] = [8, 9, 10, 11];
export const [PRIMASK, BASEPRI, BASEPRI_MAX, FAULTMASK] = [16, 17, 18, 19];
const CONTROL_NUMBER = 20;

const [NMI, HARD_FAULT] = [2, 3];

const includesApsr = (sysm: number): boolean => sysm < 4;

export function readSpecial(state: State, sysm: number): number {
  const { system, features } = state;
  if (sysm < MSP)
    return state.xpsr & ((includesApsr(sysm) ? APSR_FLAGS | APSR_GE : 0) | (sysm & 1 ? IPSR_BITS : 0));
  if (sysm === CONTROL_NUMBER) return state.get(CONTROL);
  if (!state.isPrivileged) return 0;
  switch (sysm) {
    case MSP:
    case PSP:
      return state.pointerOf(sysm === MSP ? 'main' : 'process') | 0;
    case MSPLIM:
    case PSPLIM:
      return state.limitOf(sysm === MSPLIM ? 'main' : 'process') | 0;
    case PRIMASK:
      return system.primask;
    case BASEPRI:
    case BASEPRI_MAX:
      return features.main ? system.basepri : 0;
    case FAULTMASK:
      return features.main ? system.faultmask : 0;
    default:
      return 0;
  }
}

function writeMainlineMask(state: State, sysm: number, value: number): void {
  const { system } = state;
  const priority = value & 0xff;
  if (sysm === BASEPRI) system.basepri = priority;
  else if (sysm === BASEPRI_MAX) {
    if (priority !== 0 && (system.basepri === 0 || priority < system.basepri)) system.basepri = priority;
  } else if (sysm === FAULTMASK) {
    const isAboveIt = state.get(IPSR) === NMI || state.get(IPSR) === HARD_FAULT;
    if (!(value & 1 && isAboveIt)) system.faultmask = value & 1;
    state.recheckAccess();
  }
}

function writeControl(state: State, value: number): void {
  const fixed = (state.isInHandler ? SPSEL : 0) | (state.features.baseline ? 0 : N_PRIV);
  state.setControl((value & ~fixed) | (state.get(CONTROL) & fixed));
}

/** `apsrMask` has 2 for the flags, and 1 for the GE bits. */
export function writeSpecial(state: State, sysm: number, value: number, apsrMask: number): void {
  if (includesApsr(sysm))
    state.setApsr(value, (apsrMask & 2 ? APSR_FLAGS : 0) | (apsrMask & 1 ? APSR_GE : 0));
  else if (!state.isPrivileged) return;
  else if (sysm === PRIMASK) state.system.primask = value & 1;
  else if (sysm === MSP || sysm === PSP) state.setPointer(sysm === MSP ? 'main' : 'process', value);
  else if (sysm === MSPLIM || sysm === PSPLIM) state.setLimit(sysm === MSPLIM ? 'main' : 'process', value);
  else if (sysm === CONTROL_NUMBER) writeControl(state, value);
  else if (state.features.main) writeMainlineMask(state, sysm, value);
}
