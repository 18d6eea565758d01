/* Armv6-M has no exclusive access, so the compiler calls these for C11's atomics. Each masks interrupts while it works. */
#if __ARM_ARCH_6M__
#include <stdbool.h>
#include <stdint.h>

#define MASKED(Type, change, result) \
    { \
        uint32_t saved; \
        __asm volatile("mrs %0, primask; cpsid i" : "=r"(saved)::"memory"); \
        volatile Type *word = address; \
        const Type before = *word; \
        change; \
        __asm volatile("msr primask, %0" ::"r"(saved) : "memory"); \
        return result; \
    }

#define FETCH(name, bytes, Type, after) \
    __attribute__((weak)) Type __atomic_##name##_##bytes(volatile void *address, Type value, int order) MASKED(Type, *word = after, before)

#define FAMILY(bytes, Type) \
    FETCH(exchange, bytes, Type, value) \
    FETCH(fetch_add, bytes, Type, before + value) \
    FETCH(fetch_sub, bytes, Type, before - value) \
    FETCH(fetch_and, bytes, Type, before & value) \
    FETCH(fetch_or, bytes, Type, before | value) \
    FETCH(fetch_xor, bytes, Type, before ^ value) \
    FETCH(fetch_nand, bytes, Type, ~(before & value)) \
    __attribute__((weak)) bool __atomic_compare_exchange_##bytes(volatile void *address, void *expected, Type value, bool weak, int order, int orderOnFailure) \
        MASKED(Type, bool same = before == *(Type *)expected; if (same) *word = value; else *(Type *)expected = before, same)

FAMILY(1, uint8_t)
FAMILY(2, uint16_t)
FAMILY(4, unsigned)
#endif
