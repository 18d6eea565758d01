export { Directory, type HandleArgument, Objects, type QueueViews, viewsOf } from './handles';
export { OUT_OF_MEMORY } from './results';
