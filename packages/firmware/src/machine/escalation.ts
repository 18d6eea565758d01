import type { Explanation, Fault, FaultCode } from '@rtos/core';
import { type CortexMHardware, EXCEPTIONS } from '@rtos/cortex-m';
import type { CoreFault } from '@rtos/thumb';
import { causeOf, type FaultAccount } from './processor-faults';

interface Reporter {
  readonly hardware: CortexMHardware;
  readonly runsFaultHandlers: boolean;
  readonly standsInFor: ((fault: CoreFault) => boolean) | undefined;
  explainFault(fault: CoreFault): FaultAccount;
  fault(code: FaultCode, explanation: Explanation): Fault;
  warn(code: FaultCode, explanation: Explanation): void;
}

/** What would be a fault exception on a device ends the run with a finding, unless the firmware's handlers are to have it. */
export class Escalation {
  constructor(private readonly machine: Reporter) {}

  onFault(fault: CoreFault): void {
    const { machine } = this;
    if (machine.standsInFor?.(fault)) return;
    const { code, ...explanation } = machine.explainFault(fault);
    this.raise(code, explanation, () => machine.hardware.raiseFault(causeOf(fault), fault.address));
  }

  onBreakpoint(): void {
    const explanation = {
      message:
        'The program ran a BKPT instruction, as assertions do. With no debugger, that is a hard fault.',
      fix: 'Mend whatever the code before it checks.',
    };
    this.raise('assertion', explanation, () => this.machine.hardware.raiseFault('DEBUGEVT'));
  }

  onSupervisorCall(): void {
    const taken = this.machine.hardware.supervisorCall();
    if (taken === EXCEPTIONS.SVCall) return;
    const explanation = {
      message: 'An SVC instruction ran while its exception could not be taken, which is a hard fault.',
      fix: 'Make the call with interrupts enabled, and not from a handler as urgent as SVCall.',
    };
    this.raise('assertion', explanation, () => taken);
  }

  private raise(code: FaultCode, explanation: Explanation, pend: () => number | 'lock-up'): void {
    const { machine } = this;
    if (!machine.runsFaultHandlers || pend() === 'lock-up') throw machine.fault(code, explanation);
    machine.warn(code, explanation);
  }
}
