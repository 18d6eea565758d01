export { callLog, logCalls } from './call-log';
export { callSignatures } from './calls';
export { readScenario, scenarioDesign, type ScenarioOptions } from './design';
export { builtInHeap, builtInPort, type HeapNumber, PORT_NAMES, swapHeap } from './plug-ins';
export { SCENARIO_LIMITS } from './reading/limits';
export { type Scenario, scenarioJsonSchema } from './reading/schema';
/** @internal */
export type { BoardHost, FirmwareSymbols, FirmwareType } from './board/host';
/** @internal */
export { type BoardFile, readBoardFile } from './board/read';
/** @internal */
export type { RegisterEntry } from './board/schema';
/** @internal */
export { isBoardFile } from './reading/document';
