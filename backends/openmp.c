/* The backend that shares loops among OpenMP's threads. */
#include "backends/backend.h"

const WeftBackend weft_backend_openmp = {
    .name = "openmp",
    .threads = true,
    .parallel_file = "parallel_openmp.c",
    .compiler_flag = "-fopenmp",
};
