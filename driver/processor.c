/* Asking the processor what it can do. */
#include "driver/processor.h"

#if defined __x86_64__ || defined __i386__
#include <cpuid.h>

WeftTarget weft_native_target(void)
{
    WeftTarget target = {.vector_bytes = 16, .fused_multiply_add = __builtin_cpu_supports("fma")};
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl")) {
        target.vector_bytes = 64;
    } else if (__builtin_cpu_supports("avx2")) {
        target.vector_bytes = 32;
    }
    return target;
}

void weft_identify_processor(WeftText *identity)
{
    /* The vendor, the model and the feature bits. */
    static const struct {
        unsigned leaf;
        unsigned subleaf;
        bool ebx_varies; /* from core to core, or from call to call */
    } queries[] = {
        {0, 0, false}, {1, 0, true},   {7, 0, false},
        {7, 1, false}, {0xd, 1, true}, {0x80000001, 0, true},
    };
    for (size_t i = 0; i < WEFT_COUNT(queries); i++) {
        unsigned eax = 0;
        unsigned ebx = 0;
        unsigned ecx = 0;
        unsigned edx = 0;
        __get_cpuid_count(queries[i].leaf, queries[i].subleaf, &eax, &ebx, &ecx, &edx);
        weft_text_printf(identity, "%x %x %x %x\n", eax, queries[i].ebx_varies ? 0 : ebx, ecx, edx);
    }
    /* This also says which registers the system lets programs use. */
    weft_text_printf(identity, "%zu\n", weft_native_target().vector_bytes);
}
#else
#include <sys/utsname.h>
#ifdef __linux__
#include <sys/auxv.h>
#endif

WeftTarget weft_native_target(void)
{
    WeftTarget target = {.vector_bytes = 16};
#if defined __aarch64__ || defined __FP_FAST_FMA
    target.fused_multiply_add = true;
#endif
    return target;
}

/* There is no common way to ask for the model, so each host counts as a processor of its own. */
void weft_identify_processor(WeftText *identity)
{
    struct utsname host;
    if (uname(&host) == 0) {
        weft_text_printf(identity, "%s %s\n", host.machine, host.nodename);
    }
#ifdef __linux__
    weft_text_printf(identity, "%lx %lx\n", getauxval(AT_HWCAP), getauxval(AT_HWCAP2));
#endif
}
#endif
