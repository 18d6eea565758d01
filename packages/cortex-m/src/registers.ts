import type { Address } from '@rtos/core';

/** The addresses of the system control registers. Those of the NVIC are each the first of a row. */
export const REGISTERS = Object.freeze({
  SYST_CSR: 0xe000_e010,
  SYST_RVR: 0xe000_e014,
  SYST_CVR: 0xe000_e018,
  NVIC_ISER: 0xe000_e100,
  NVIC_ICER: 0xe000_e180,
  NVIC_ISPR: 0xe000_e200,
  NVIC_ICPR: 0xe000_e280,
  NVIC_IABR: 0xe000_e300,
  NVIC_IPR: 0xe000_e400,
  CPUID: 0xe000_ed00,
  ICSR: 0xe000_ed04,
  AIRCR: 0xe000_ed0c,
  SHPR2: 0xe000_ed1c,
  SHPR3: 0xe000_ed20,
  STIR: 0xe000_ef00,
} satisfies Record<string, Address>);
