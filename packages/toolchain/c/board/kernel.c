/* The parts that depend on FreeRTOSConfig.h. */
#include "port.c"
#include "hooks.c"
#include "list.c"
#if RTOS_MPU
#include "mpu.c"
#endif
