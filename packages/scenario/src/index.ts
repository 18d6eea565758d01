export { callLog, logCalls } from './call-log';
export { callSignatures } from './calls';
export { readScenario, scenarioDesign, type ScenarioOptions } from './design';
export { builtInHeap, builtInPort, type HeapNumber, PORT_NAMES, swapHeap } from './plug-ins';
export { SCENARIO_LIMITS } from './reading/limits';
export { type Scenario, scenarioJsonSchema } from './reading/schema';
