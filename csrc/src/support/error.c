#include "common.h"

#include <stdarg.h>
#include <stdio.h>

swarmin_status swarmin__fail(swarmin_error *error, swarmin_status status, const char *format, ...) {
    if (!error) return status;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return error->status = status;
}

swarmin_status swarmin__out_of_memory(swarmin_error *error) {
    return swarmin__fail(error, SWARMIN_ERROR_MEMORY,
                         "out of memory: this run needs more than the system's limit allows");
}
