/* The backend that shares loops among a pool of POSIX threads. */
#include "backends/backend.h"

const WeftBackend weft_backend_pthread = {
    .name = "pthread",
    .threads = true,
    .parallel_file = "parallel_pthread.c",
    .compiler_flag = "-pthread",
};
