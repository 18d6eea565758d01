// What a reader accepts, so that its time and memory stay in proportion to the size of the file.

/** Events in a chunk. A chunk is decoded as a whole, so this is also the cost of reaching any one event. */
export const CHUNK_EVENTS = 4096;
/** A chunk ends once its lists of regions add up to this many. They are stored as changes, so bytes do not bound them. */
export const CHUNK_REGIONS = 1 << 18;
/** UTF-16 code units in one text. */
export const TEXT_LENGTH = 1 << 20;
/** How deep lists and objects lie within each other in an event's extras. */
export const VALUE_DEPTH = 16;
/** Events that a reader opens. */
export const TRACE_EVENTS = 50_000_000;
