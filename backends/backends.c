/* The list of backends. */
#include "backends/backend.h"

const WeftBackend *const weft_backends[] = {
    &weft_backend_seq,
    &weft_backend_pthread,
    &weft_backend_openmp,
    NULL,
};
