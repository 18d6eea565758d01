export type { TestFunction } from './guarantee';
export { type HeapSuiteOptions, testHeap } from './heap/suite';
export { type PortSuiteOptions, testPort } from './port/suite';
