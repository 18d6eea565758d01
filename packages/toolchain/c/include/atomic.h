/* Changes to one word, made under the kernel's mask. Each gives the value from before, or whether it swapped. */
#ifndef ATOMIC_H
#define ATOMIC_H

#include "FreeRTOS.h"

#define ATOMIC_COMPARE_AND_SWAP_SUCCESS 1u
#define ATOMIC_COMPARE_AND_SWAP_FAILURE 0u
#define ATOMIC_ENTER_CRITICAL() UBaseType_t rtosSavedMask = portSET_INTERRUPT_MASK_FROM_ISR()
#define ATOMIC_EXIT_CRITICAL() portCLEAR_INTERRUPT_MASK_FROM_ISR(rtosSavedMask)

#define RTOS_ATOMIC(Type, change, result) \
    { ATOMIC_ENTER_CRITICAL(); Type before = *word; change; ATOMIC_EXIT_CRITICAL(); return result; }
#define RTOS_ATOMIC_WORD(name, after) \
    static portFORCE_INLINE uint32_t name(volatile uint32_t *word, uint32_t value) RTOS_ATOMIC(uint32_t, *word = after, before)

RTOS_ATOMIC_WORD(Atomic_Add_u32, before + value)
RTOS_ATOMIC_WORD(Atomic_Subtract_u32, before - value)
RTOS_ATOMIC_WORD(Atomic_OR_u32, before | value)
RTOS_ATOMIC_WORD(Atomic_AND_u32, before & value)
RTOS_ATOMIC_WORD(Atomic_NAND_u32, ~(before & value))
RTOS_ATOMIC_WORD(Atomic_XOR_u32, before ^ value)

static portFORCE_INLINE uint32_t Atomic_Increment_u32(volatile uint32_t *word) { return Atomic_Add_u32(word, 1); }
static portFORCE_INLINE uint32_t Atomic_Decrement_u32(volatile uint32_t *word) { return Atomic_Subtract_u32(word, 1); }

static portFORCE_INLINE void *Atomic_SwapPointers_p32(void *volatile *word, void *value)
    RTOS_ATOMIC(void *, *word = value, before)

static portFORCE_INLINE uint32_t Atomic_CompareAndSwap_u32(volatile uint32_t *word, uint32_t value, uint32_t expected)
    RTOS_ATOMIC(uint32_t, if (before == expected) *word = value, before == expected)

static portFORCE_INLINE uint32_t Atomic_CompareAndSwapPointers_p32(void *volatile *word, void *value, void *expected)
    RTOS_ATOMIC(void *, if (before == expected) *word = value, before == expected)

#endif
