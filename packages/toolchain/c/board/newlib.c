/* What newlib asks of a board. There are no files, and input is always at its end. A program may bring its own. */
#include <errno.h>
#include <stddef.h>
#include <sys/stat.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"
#define WEAK __attribute__((weak))

extern char end[], _sstack[];
void _exit(int status) __attribute__((noreturn));

WEAK void *__dso_handle;

WEAK void *_sbrk(ptrdiff_t bytes)
{
    static char *top = end;
    if (bytes > _sstack - top) return errno = ENOMEM, (void *)-1;
    top += bytes;
    return top - bytes;
}

/* A terminal, so that each line is written as it is finished. */
WEAK int _fstat(int file, struct stat *status) { return *status = (struct stat){ .st_mode = S_IFCHR }, 0; }
WEAK int _isatty(int file) { return 1; }
WEAK int _read(int file, char *bytes, int length) { return 0; }
WEAK int _open(const char *path, int flags, int mode) { return errno = ENOSYS, -1; }
WEAK int _close(int file) { return 0; }
WEAK int _lseek(int file, int offset, int whence) { return 0; }
WEAK int _gettimeofday(void *time, void *zone) { return errno = ENOSYS, -1; }
WEAK int _times(void *times) { return errno = ENOSYS, -1; }
WEAK int _getpid(void) { return 1; }
WEAK int _kill(int process, int signal) { _exit(128 + signal); }
WEAK void _init(void) {}
WEAK void _fini(void) {}
