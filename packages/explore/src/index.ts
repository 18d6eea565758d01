export { type Departure, describeDeparture } from './departure';
export { explore, type ExploreOptions, planExploration } from './explore';
export { type Replay, replayToken } from './replay';
export type { Exploration, ExploredFinding, Reproduction, WorstResponse } from './report';
export type { Shard } from './search/pairs';
export { formatToken, parseToken } from './token';
export { runTrial, type TrialOptions } from './trial/run-trial';
export type { Trial, TrialResult, Varied } from './trial/types';
