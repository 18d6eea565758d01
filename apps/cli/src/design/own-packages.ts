import * as analysis from '@rtos/analysis';
import * as bus from '@rtos/bus';
import * as core from '@rtos/core';
import * as coroutine from '@rtos/coroutine';
import * as cortexM from '@rtos/cortex-m';
import * as design from '@rtos/design';
import * as eventGroups from '@rtos/event-groups';
import * as heap1 from '@rtos/heap-1';
import * as heap2 from '@rtos/heap-2';
import * as heap3 from '@rtos/heap-3';
import * as heap4 from '@rtos/heap-4';
import * as heap5 from '@rtos/heap-5';
import * as heapBlocks from '@rtos/heap-blocks';
import * as list from '@rtos/list';
import * as memory from '@rtos/memory';
import * as portCortexM0 from '@rtos/port-cortex-m0';
import * as portCortexM3 from '@rtos/port-cortex-m3';
import * as portCortexM3Mpu from '@rtos/port-cortex-m3-mpu';
import * as portGeneric from '@rtos/port-generic';
import * as queue from '@rtos/queue';
import * as scenario from '@rtos/scenario';
import * as scheduler from '@rtos/scheduler';
import * as streamBuffer from '@rtos/stream-buffer';
import * as system from '@rtos/system';
import * as timers from '@rtos/timers';
import * as rxjs from 'rxjs';

/** What a design or a plug-in can import from any folder, with nothing installed. */
export const OWN_PACKAGES: Readonly<Record<string, object>> = {
  '@rtos/analysis': analysis,
  '@rtos/bus': bus,
  '@rtos/core': core,
  '@rtos/coroutine': coroutine,
  '@rtos/cortex-m': cortexM,
  '@rtos/design': design,
  '@rtos/event-groups': eventGroups,
  '@rtos/heap-1': heap1,
  '@rtos/heap-2': heap2,
  '@rtos/heap-3': heap3,
  '@rtos/heap-4': heap4,
  '@rtos/heap-5': heap5,
  '@rtos/heap-blocks': heapBlocks,
  '@rtos/list': list,
  '@rtos/memory': memory,
  '@rtos/port-cortex-m0': portCortexM0,
  '@rtos/port-cortex-m3': portCortexM3,
  '@rtos/port-cortex-m3-mpu': portCortexM3Mpu,
  '@rtos/port-generic': portGeneric,
  '@rtos/queue': queue,
  '@rtos/scenario': scenario,
  '@rtos/scheduler': scheduler,
  '@rtos/stream-buffer': streamBuffer,
  '@rtos/system': system,
  '@rtos/timers': timers,
  rxjs,
};
