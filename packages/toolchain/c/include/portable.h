/* The heap, and the functions of the port. */
#ifndef PORTABLE_H
#define PORTABLE_H

#include "FreeRTOS.h"

typedef struct HeapRegion {
    uint8_t *pucStartAddress;
    size_t xSizeInBytes;
} HeapRegion_t;

typedef struct xHeapStats {
    size_t xAvailableHeapSpaceInBytes, xSizeOfLargestFreeBlockInBytes, xSizeOfSmallestFreeBlockInBytes;
    size_t xNumberOfFreeBlocks, xMinimumEverFreeBytesRemaining, xNumberOfSuccessfulAllocations, xNumberOfSuccessfulFrees;
} HeapStats_t;

#define pvPortMallocStack pvPortMalloc
#define vPortFreeStack vPortFree

RTOS_BEGIN_C
void vApplicationMallocFailedHook(void);
RTOS_END_C

#include "calls/portable.h"

#endif
