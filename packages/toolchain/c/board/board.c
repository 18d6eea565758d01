/* Each run of the compiler takes its time to start, so the parts of the board are compiled as one. */
#include "atomics.c"
#include "console.c"
#include "design.c"
#include "startup.c"
#if __STDC_HOSTED__
#include "newlib.c"
#endif
