/* The backend with one thread. Its programs need only libc and libm. */
#include "backends/backend.h"

const WeftBackend weft_backend_seq = {
    .name = "seq",
};
