export { genericPort } from './generic-port';
export type { GenericPortOptions } from './layout';
