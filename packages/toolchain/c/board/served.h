/* A function that is only an address. The model catches each call of it, so its instruction never runs. */
#define RTOS_TEXT(words) #words
#define RTOS_ENTRY(binding, name) \
    __asm(".pushsection .text." RTOS_TEXT(name) ", \"ax\", %progbits; .balign 2; " binding " " RTOS_TEXT(name) "; .thumb_func; " \
          RTOS_TEXT(name) ": udf #0; .size " RTOS_TEXT(name) ", 2; .popsection");
#define SERVED(name) RTOS_ENTRY(".global", name)
#define SERVED_UNLESS_DEFINED(name) RTOS_ENTRY(".weak", name)
