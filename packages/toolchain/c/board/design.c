/* The calls of rtos.h. */
#include "served.h"

SERVED(rtosWork)
SERVED(rtosRaiseAfter)
SERVED(rtosRaiseEvery)
SERVED(rtosLogValue)
SERVED(rtosMark)
SERVED(rtosMarkStart)
SERVED(rtosMarkEnd)
