/* The few names of CMSIS that a program needs on this board, whose devices are only interrupt lines. */
#ifndef RTOS_CMSIS_H
#define RTOS_CMSIS_H

#include <stdint.h>

#if __has_include("FreeRTOSConfig.h") && !defined(FREERTOS_CONFIG_H)
#include "FreeRTOS.h"
#endif

#if __ARM_ARCH_6M__
#define __NVIC_PRIO_BITS 2
#elif defined(configPRIO_BITS)
#define __NVIC_PRIO_BITS configPRIO_BITS
#else
#define __NVIC_PRIO_BITS 4
#endif

/* A device's line is its number, from 0. */
typedef int IRQn_Type;
enum { NonMaskableInt_IRQn = -14, HardFault_IRQn, MemoryManagement_IRQn, BusFault_IRQn, UsageFault_IRQn };
enum { SVCall_IRQn = -5, PendSV_IRQn = -2, SysTick_IRQn };

typedef struct { volatile uint32_t CTRL, LOAD, VAL, CALIB; } SysTick_Type;
typedef struct { volatile uint32_t ISER[32], ICER[32], ISPR[32], ICPR[32], IABR[64]; } NVIC_Type;
typedef struct { volatile uint32_t CPUID, ICSR, VTOR, AIRCR, SCR, CCR, SHPR[3], SHCSR, CFSR, HFSR, DFSR, MMFAR, BFAR; } SCB_Type;
typedef struct { volatile uint32_t CTRL, CYCCNT; } DWT_Type;
typedef struct { volatile uint32_t DHCSR, DCRSR, DCRDR, DEMCR; } CoreDebug_Type;

#define SysTick ((SysTick_Type *)0xE000E010)
#define NVIC ((NVIC_Type *)0xE000E100)
#define SCB ((SCB_Type *)0xE000ED00)
#define DWT ((DWT_Type *)0xE0001000)
#define CoreDebug ((CoreDebug_Type *)0xE000EDF0)
#define DWT_CTRL_CYCCNTENA_Msk 1u
#define CoreDebug_DEMCR_TRCENA_Msk (1u << 24)

#define RTOS_INLINE static inline __attribute__((always_inline))
#define RTOS_INSTRUCTION(name, text) RTOS_INLINE void name(void) { __asm volatile(text ::: "memory"); }
#define RTOS_REGISTER(name) \
    RTOS_INLINE uint32_t __get_##name(void) { uint32_t value; __asm volatile("mrs %0, " #name : "=r"(value)); return value; } \
    RTOS_INLINE void __set_##name(uint32_t value) { __asm volatile("msr " #name ", %0" ::"r"(value) : "memory"); }

RTOS_INSTRUCTION(__disable_irq, "cpsid i")
RTOS_INSTRUCTION(__enable_irq, "cpsie i")
RTOS_INSTRUCTION(__NOP, "nop")
RTOS_INSTRUCTION(__WFI, "wfi")
RTOS_INSTRUCTION(__WFE, "wfe")
RTOS_INSTRUCTION(__SEV, "sev")
RTOS_INSTRUCTION(__DMB, "dmb")
RTOS_INSTRUCTION(__DSB, "dsb")
RTOS_INSTRUCTION(__ISB, "isb")
RTOS_REGISTER(IPSR)
RTOS_REGISTER(PRIMASK)
RTOS_REGISTER(CONTROL)
RTOS_REGISTER(MSP)
RTOS_REGISTER(PSP)
#if !__ARM_ARCH_6M__
RTOS_REGISTER(BASEPRI)
#endif

#define RTOS_LINE_BIT(irq) (1u << ((irq) & 31))
/* Armv6-M reaches priorities only by whole words. */
#define RTOS_PRIORITY_WORD(irq) (*(volatile uint32_t *)(((irq) < 0 ? 0xE000ED24 : 0xE000E400) + ((irq) & ~3)))
#define RTOS_PRIORITY_SHIFT(irq) (8 * ((irq) & 3))

RTOS_INLINE void NVIC_EnableIRQ(IRQn_Type irq) { NVIC->ISER[irq >> 5] = RTOS_LINE_BIT(irq); }
RTOS_INLINE void NVIC_DisableIRQ(IRQn_Type irq) { NVIC->ICER[irq >> 5] = RTOS_LINE_BIT(irq), __DSB(), __ISB(); }
RTOS_INLINE void NVIC_SetPendingIRQ(IRQn_Type irq) { NVIC->ISPR[irq >> 5] = RTOS_LINE_BIT(irq); }
RTOS_INLINE void NVIC_ClearPendingIRQ(IRQn_Type irq) { NVIC->ICPR[irq >> 5] = RTOS_LINE_BIT(irq); }
RTOS_INLINE uint32_t NVIC_GetEnableIRQ(IRQn_Type irq) { return (NVIC->ISER[irq >> 5] & RTOS_LINE_BIT(irq)) != 0; }
RTOS_INLINE uint32_t NVIC_GetPendingIRQ(IRQn_Type irq) { return (NVIC->ISPR[irq >> 5] & RTOS_LINE_BIT(irq)) != 0; }
RTOS_INLINE uint32_t NVIC_GetActive(IRQn_Type irq) { return (NVIC->IABR[irq >> 5] & RTOS_LINE_BIT(irq)) != 0; }
RTOS_INLINE uint32_t NVIC_GetPriorityGrouping(void) { return SCB->AIRCR >> 8 & 7; }
RTOS_INLINE void NVIC_SetPriorityGrouping(uint32_t grouping) { SCB->AIRCR = 0x05FA0000 | (grouping & 7) << 8; }
RTOS_INLINE void NVIC_SystemReset(void) { for (;;) SCB->AIRCR = 0x05FA0004; }

RTOS_INLINE uint32_t NVIC_GetPriority(IRQn_Type irq)
{
    return (uint8_t)(RTOS_PRIORITY_WORD(irq) >> RTOS_PRIORITY_SHIFT(irq)) >> (8 - __NVIC_PRIO_BITS);
}

RTOS_INLINE void NVIC_SetPriority(IRQn_Type irq, uint32_t level)
{
    const uint32_t priority = (uint8_t)(level << (8 - __NVIC_PRIO_BITS));
    RTOS_PRIORITY_WORD(irq) = (RTOS_PRIORITY_WORD(irq) & ~(0xFFu << RTOS_PRIORITY_SHIFT(irq))) | priority << RTOS_PRIORITY_SHIFT(irq);
}

RTOS_INLINE uint32_t SysTick_Config(uint32_t cycles)
{
    if (cycles - 1 > 0xFFFFFF) return 1;
    NVIC_SetPriority(SysTick_IRQn, (1 << __NVIC_PRIO_BITS) - 1);
    SysTick->LOAD = cycles - 1, SysTick->VAL = 0, SysTick->CTRL = 7;
    return 0;
}

#endif
