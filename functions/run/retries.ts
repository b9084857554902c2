// How often the state machine tries a Lambda again. Each try adds to a history that may hold 25,000 events.

/** Whatever is thrown. In a Map of Maps, which may have 1,000 items, throttling must do with these tries too. */
export const MAX_RETRIES = 5;
/** Running out of memory: once, in a fresh process, as the first may have held what an earlier invocation left. */
export const MAX_MEMORY_RETRIES = 1;
/** Throttling in a Map of up to 40: about a quarter of an hour. Then the Map is run again, narrower. */
export const MAX_THROTTLES_IN_MAP = 30;
/** Throttling outside a Map: more than three days. */
export const MAX_THROTTLES_ALONE = 1000;

export const EVENTS_PER_RETRY = 3;

/** What Step Functions calls a Lambda that found no capacity, and one that was killed for the memory it took. */
export const THROTTLED = 'Lambda.TooManyRequestsException';
export const OUT_OF_MEMORY = 'Runtime.OutOfMemory';
