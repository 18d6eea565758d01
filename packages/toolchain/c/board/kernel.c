/* The parts that depend on FreeRTOSConfig.h. */
#include "port.c"
#include "hooks.c"
#include "list.c"
