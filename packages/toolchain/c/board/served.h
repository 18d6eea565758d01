/* A function that is only an address. The model catches each call of it, so its instruction never runs. */
#define RTOS_TEXT(words) #words
#if RTOS_MPU
#define KERNEL_CODE "privileged_functions."
#else
#define KERNEL_CODE ".text."
#endif
#define SERVED(name) \
    __asm(".pushsection " KERNEL_CODE RTOS_TEXT(name) ", \"ax\", %progbits; .balign 2; .global " RTOS_TEXT(name) "; .thumb_func; " \
          RTOS_TEXT(name) ": udf #0; .size " RTOS_TEXT(name) ", 2; .popsection");
#define WEAK_ALIAS(name, target) __asm(".weak " RTOS_TEXT(name) "; .thumb_set " RTOS_TEXT(name) ", " RTOS_TEXT(target));
