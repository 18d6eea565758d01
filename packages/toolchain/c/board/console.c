/* Output and exit, by semihosting. */
#include <stddef.h>
#include <stdint.h>

enum { SYS_OPEN = 0x01, SYS_WRITE0 = 0x04, SYS_WRITE = 0x05, SYS_EXIT_EXTENDED = 0x20 };
enum { OPEN_FOR_WRITING = 4, APPLICATION_EXIT = 0x20026 };

static inline __attribute__((always_inline)) uintptr_t semihost(uintptr_t operation, const void *parameters)
{
    register uintptr_t r0 __asm("r0") = operation;
    register const void *r1 __asm("r1") = parameters;
    __asm volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

void rtosPrint(const char *text) { semihost(SYS_WRITE0, text); }

__attribute__((weak, noreturn)) void _exit(int status)
{
    const uintptr_t parameters[] = { APPLICATION_EXIT, (uintptr_t)status };
    for (;;) semihost(SYS_EXIT_EXTENDED, parameters);
}

#if __STDC_HOSTED__
__attribute__((weak)) int _write(int file, const char *bytes, int length)
{
    static uintptr_t console;
    (void)file;
    if (console == 0) console = 1 + semihost(SYS_OPEN, (const uintptr_t[]){ (uintptr_t)":tt", OPEN_FOR_WRITING, 3 });
    semihost(SYS_WRITE, (const uintptr_t[]){ console - 1, (uintptr_t)bytes, (uintptr_t)length });
    return length;
}
#else
void exit(int status) { _exit(status); }
#endif
