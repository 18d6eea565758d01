import type { Address } from '@rtos/core';

/** The addresses of the core's registers. Those of the NVIC, and the ITM's ports, are each the first of a row. */
export const REGISTERS = Object.freeze({
  ITM_STIM: 0xe000_0000,
  ITM_TER: 0xe000_0e00,
  ITM_TPR: 0xe000_0e40,
  ITM_TCR: 0xe000_0e80,
  DWT_CTRL: 0xe000_1000,
  DWT_CYCCNT: 0xe000_1004,
  DWT_LAR: 0xe000_1fb0,
  DWT_LSR: 0xe000_1fb4,
  ICTR: 0xe000_e004,
  SYST_CSR: 0xe000_e010,
  SYST_RVR: 0xe000_e014,
  SYST_CVR: 0xe000_e018,
  SYST_CALIB: 0xe000_e01c,
  NVIC_ISER: 0xe000_e100,
  NVIC_ICER: 0xe000_e180,
  NVIC_ISPR: 0xe000_e200,
  NVIC_ICPR: 0xe000_e280,
  NVIC_IABR: 0xe000_e300,
  NVIC_IPR: 0xe000_e400,
  CPUID: 0xe000_ed00,
  ICSR: 0xe000_ed04,
  VTOR: 0xe000_ed08,
  AIRCR: 0xe000_ed0c,
  SCR: 0xe000_ed10,
  CCR: 0xe000_ed14,
  SHPR1: 0xe000_ed18,
  SHPR2: 0xe000_ed1c,
  SHPR3: 0xe000_ed20,
  SHCSR: 0xe000_ed24,
  CFSR: 0xe000_ed28,
  HFSR: 0xe000_ed2c,
  MMFAR: 0xe000_ed34,
  BFAR: 0xe000_ed38,
  CPACR: 0xe000_ed88,
  MPU_TYPE: 0xe000_ed90,
  MPU_CTRL: 0xe000_ed94,
  MPU_RNR: 0xe000_ed98,
  MPU_RBAR: 0xe000_ed9c,
  MPU_RASR: 0xe000_eda0,
  DHCSR: 0xe000_edf0,
  DEMCR: 0xe000_edfc,
  STIR: 0xe000_ef00,
  FPCCR: 0xe000_ef34,
  FPCAR: 0xe000_ef38,
  FPDSCR: 0xe000_ef3c,
  MVFR0: 0xe000_ef40,
  MVFR1: 0xe000_ef44,
  MVFR2: 0xe000_ef48,
} satisfies Record<string, Address>);

/** The private peripheral bus, where the core's own registers lie. */
export const isPrivatePeripheral = (address: Address): boolean => address >>> 20 === 0xe00;

/** `old`, with the bits of `value` wherever `mask` has a one. */
export const withBits = (old: number, value: number, mask: number): number =>
  ((old & ~mask) | (value & mask)) >>> 0;
