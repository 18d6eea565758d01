export { Replay, type TaskStatus } from './replay';
