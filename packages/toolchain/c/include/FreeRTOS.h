/* FreeRTOS's names and binary interface as of V11.3.0. There is no kernel behind them: the model serves each call. */
#ifndef INC_FREERTOS_H
#define INC_FREERTOS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define RTOS_BEGIN_C extern "C" {
#define RTOS_END_C }
#else
#define RTOS_BEGIN_C
#define RTOS_END_C
#endif

#define TICK_TYPE_WIDTH_16_BITS 0
#define TICK_TYPE_WIDTH_32_BITS 1
#define TICK_TYPE_WIDTH_64_BITS 2

#if !__has_include("FreeRTOSConfig.h")
#error There is no FreeRTOSConfig.h beside the first file. Name its folder with -I, or take the one that "rtos init --c" writes.
#endif
RTOS_BEGIN_C
#include "FreeRTOSConfig.h"
RTOS_END_C

#if RTOS_MPU
#include "rtos/mpu_port.h"
#endif
#include "rtos/settings.h"
#include "projdefs.h"
#include "portmacro.h"
#include "portable.h"
#include "list.h"
#include "rtos/control_blocks.h"
#if configENABLE_BACKWARD_COMPATIBILITY
#include "rtos/older_names.h"
#endif

#endif
