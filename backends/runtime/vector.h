/* SIMD vectors, on the vector extensions of GCC and Clang. A program defines the types that it uses
 * with WF_INTEGER_VECTORS and WF_FLOAT_VECTOR. A mask is a vector of signed integers, each 0 or -1.
 * All of it works on any processor; x86 gets single instructions where the extensions lack an
 * operator. They are spelled as builtins or assembly because <immintrin.h> is slow to compile. */
#ifndef WF_VECTOR_H
#define WF_VECTOR_H

#include "scalar.h"

/* These functions are always inlined, so how vectors would be passed does not matter. */
#pragma GCC diagnostic ignored "-Wpsabi"

#if defined __clang__
#define WF_UNROLLED
#else
/* GCC warns of a vector load from a short table, in a loop that runs only for longer arrays. */
#pragma GCC diagnostic ignored "-Warray-bounds"
#if __GNUC__ >= 11
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif
#define WF_UNROLLED _Pragma("GCC unroll 16")
#endif
#define WF_EACH_LANE(lanes) WF_UNROLLED for (int lane = 0; lane < (lanes); lane++)

/* WF_IF_N(native, generic) chooses by whether there are registers of N bytes. */
#define WF_IF_2(native, generic) generic
#define WF_IF_4(native, generic) generic
#define WF_IF_8(native, generic) generic
#define WF_IF_128(native, generic) generic
#define WF_IF_256(native, generic) generic
#define WF_IF_512(native, generic) generic
#if defined __AVX2__ && defined __FMA__
#define WF_IF_16(native, generic) native
#define WF_IF_32(native, generic) native
#else
#define WF_IF_16(native, generic) generic
#define WF_IF_32(native, generic) generic
#endif
#if defined __AVX512BW__ && defined __AVX512VL__ && defined __FMA__
#define WF_IF_64(native, generic) native
#else
#define WF_IF_64(native, generic) generic
#endif

#define WF_SIGNS_16 __builtin_ia32_pmovmskb128
#define WF_SIGNS_32 __builtin_ia32_pmovmskb256
#define WF_SIGNS_64 __builtin_ia32_cvtb2mask512
#define WF_FMA_16(form, a, b, c) __builtin_ia32_vfmadd##form(a, b, c)
#define WF_FMA_32(form, a, b, c) __builtin_ia32_vfmadd##form##256(a, b, c)
#define WF_FMA_64(form, a, b, c) __builtin_ia32_vfmadd##form##512_mask(a, b, c, -1, 4)
#define WF_ROUND_16 "vround"
#define WF_ROUND_32 "vround"
#define WF_ROUND_64 "vrndscale"

#define WF_VECTOR(name, Element, lanes, Mask)                                                 \
    WF_INLINE wf_##name wf_splat_##name(Element value)                                        \
    {                                                                                         \
        return value - (wf_##name){0};                                                        \
    }                                                                                         \
    WF_INLINE wf_##name wf_select_##name(Mask mask, wf_##name a, wf_##name b)                 \
    {                                                                                         \
        return (wf_##name)((mask & (Mask)a) | (~mask & (Mask)b));                             \
    }                                                                                         \
    WF_INLINE wf_##name wf_load_##name(const void *address)                                   \
    {                                                                                         \
        wf_##name vector;                                                                     \
        memcpy(&vector, address, sizeof vector);                                              \
        return vector;                                                                        \
    }                                                                                         \
    WF_INLINE void wf_store_##name(void *address, wf_##name vector)                           \
    {                                                                                         \
        memcpy(address, &vector, sizeof vector);                                              \
    }                                                                                         \
    /* Lanes outside the mask are read too, unless they lie outside the `count` elements. */  \
    WF_INLINE wf_##name wf_load_masked_##name(const void *base, int64_t offset, size_t count, \
                                              Mask mask)                                      \
    {                                                                                         \
        const Element *elements = base;                                                       \
        wf_##name vector = {0};                                                               \
        if (offset >= 0 && (size_t)offset + (lanes) <= count) {                               \
            return wf_select_##name(mask, wf_load_##name(elements + offset), vector);         \
        }                                                                                     \
        for (int lane = 0; lane < (lanes); lane++) {                                          \
            vector[lane] = mask[lane] ? elements[offset + lane] : 0;                          \
        }                                                                                     \
        return vector;                                                                        \
    }

#define WF_INTEGER_VECTOR(name, Element, lanes, Signed, Unsigned)                            \
    WF_VECTOR(name, Element, lanes, Signed)                                                  \
    WF_INLINE wf_##name wf_add_##name(wf_##name a, wf_##name b)                              \
    {                                                                                        \
        return (wf_##name)((Unsigned)a + (Unsigned)b);                                       \
    }                                                                                        \
    WF_INLINE wf_##name wf_sub_##name(wf_##name a, wf_##name b)                              \
    {                                                                                        \
        return (wf_##name)((Unsigned)a - (Unsigned)b);                                       \
    }                                                                                        \
    WF_INLINE wf_##name wf_mul_##name(wf_##name a, wf_##name b)                              \
    {                                                                                        \
        return (wf_##name)((Unsigned)a * (Unsigned)b);                                       \
    }                                                                                        \
    WF_INLINE wf_##name wf_neg_##name(wf_##name a)                                           \
    {                                                                                        \
        return (wf_##name)(0 - (Unsigned)a);                                                 \
    }                                                                                        \
    WF_INLINE wf_##name wf_min_##name(wf_##name a, wf_##name b)                              \
    {                                                                                        \
        return wf_select_##name((Signed)(b < a), b, a);                                      \
    }                                                                                        \
    WF_INLINE wf_##name wf_max_##name(wf_##name a, wf_##name b)                              \
    {                                                                                        \
        return wf_select_##name((Signed)(a < b), b, a);                                      \
    }                                                                                        \
    WF_INLINE wf_##name wf_shl_##name(wf_##name a, wf_##name amount)                         \
    {                                                                                        \
        const Unsigned most = sizeof(Element) * 8 - 1 - (Unsigned){0};                       \
        return (wf_##name)((Unsigned)a << ((Unsigned)amount & most)) &                       \
               (wf_##name)((Unsigned)amount <= most);                                        \
    }                                                                                        \
    WF_INLINE wf_##name wf_shr_##name(wf_##name a, wf_##name amount)                         \
    {                                                                                        \
        const Unsigned most = sizeof(Element) * 8 - 1 - (Unsigned){0};                       \
        return wf_select_##name((Signed)((Unsigned)amount <= most),                          \
                                a >> (amount & (wf_##name)most), a >> (wf_##name)most >> 1); \
    }

/* Defines wf_iBITSxLANES and wf_uBITSxLANES. */
#define WF_INTEGER_VECTORS(bits, lanes, bytes)                                                   \
    typedef int##bits##_t wf_i##bits##x##lanes __attribute__((vector_size(bytes), aligned(1)));  \
    typedef uint##bits##_t wf_u##bits##x##lanes __attribute__((vector_size(bytes), aligned(1))); \
    WF_INTEGER_VECTOR(i##bits##x##lanes, int##bits##_t, lanes, wf_i##bits##x##lanes,             \
                      wf_u##bits##x##lanes)                                                      \
    WF_INTEGER_VECTOR(u##bits##x##lanes, uint##bits##_t, lanes, wf_i##bits##x##lanes,            \
                      wf_u##bits##x##lanes)                                                      \
    WF_SIGNED_VECTOR(i##bits##x##lanes, int##bits##_t, lanes, bytes)

#define WF_SIGNED_VECTOR(name, Element, lanes, bytes)                                         \
    WF_INLINE wf_##name wf_abs_##name(wf_##name a)                                            \
    {                                                                                         \
        return wf_max_##name(a, wf_neg_##name(a));                                            \
    }                                                                                         \
    /* These two are for a positive constant, which the C compiler divides by multiplying. */ \
    WF_INLINE wf_##name wf_floor_div_##name(wf_##name a, Element divisor)                     \
    {                                                                                         \
        wf_##name sign = (wf_##name)(a < 0);                                                  \
        return ((a ^ sign) / divisor) ^ sign;                                                 \
    }                                                                                         \
    WF_INLINE wf_##name wf_floor_mod_##name(wf_##name a, Element divisor)                     \
    {                                                                                         \
        wf_##name remainder = a % divisor;                                                    \
        return remainder + ((wf_##name)(remainder < 0) & divisor);                            \
    }                                                                                         \
    WF_INLINE bool wf_any_##name(wf_##name mask)                                              \
    {                                                                                         \
        WF_IF_##bytes(WF_ANY_BY_SIGNS, WF_ANY_BY_LANES)(mask, lanes, bytes)                   \
    }

#define WF_ANY_BY_SIGNS(mask, lanes, bytes)                 \
    typedef char Bytes __attribute__((vector_size(bytes))); \
    return WF_SIGNS_##bytes((Bytes)(mask)) != 0;
#define WF_ANY_BY_LANES(mask, lanes, bytes) \
    int64_t any = 0;                        \
    WF_EACH_LANE(lanes)                     \
    {                                       \
        any |= (mask)[lane];                \
    }                                       \
    return any != 0;

/* Defines wf_fBITSxLANES, after the integer vectors of that shape. */
#define WF_FLOAT_VECTOR(bits, lanes, bytes) \
    WF_FLOAT_VECTOR_##bits(f##bits##x##lanes, lanes, bytes, wf_i##bits##x##lanes)
#define WF_FLOAT_VECTOR_32(name, lanes, bytes, Mask) \
    WF_REAL_VECTOR(name, float, lanes, bytes, Mask, ps, f)
#define WF_FLOAT_VECTOR_64(name, lanes, bytes, Mask) \
    WF_REAL_VECTOR(name, double, lanes, bytes, Mask, pd, )

/* `form` ends the names of x86 instructions on this type, and `suffix` those of libm functions. */
#define WF_REAL_VECTOR(name, Element, lanes, bytes, Mask, form, suffix)                        \
    typedef Element wf_##name __attribute__((vector_size(bytes), aligned(1)));                 \
    WF_VECTOR(name, Element, lanes, Mask)                                                      \
    WF_INLINE wf_##name wf_abs_##name(wf_##name a)                                             \
    {                                                                                          \
        return (wf_##name)((Mask)a & ~(Mask)wf_splat_##name((Element)-0.0));                   \
    }                                                                                          \
    WF_INLINE wf_##name wf_min_##name(wf_##name a, wf_##name b)                                \
    {                                                                                          \
        return wf_select_##name((Mask)(b < a) | (Mask)(a != a), b, a);                         \
    }                                                                                          \
    WF_INLINE wf_##name wf_max_##name(wf_##name a, wf_##name b)                                \
    {                                                                                          \
        return wf_select_##name((Mask)(a < b) | (Mask)(a != a), b, a);                         \
    }                                                                                          \
    /* Lanes that do not lie strictly within the limit become its negative. */                 \
    WF_INLINE wf_##name wf_confine_##name(wf_##name a, Element limit)                          \
    {                                                                                          \
        return wf_select_##name((Mask)(wf_abs_##name(a) < limit), a, wf_splat_##name(-limit)); \
    }                                                                                          \
    WF_INLINE wf_##name wf_fma_##name(wf_##name a, wf_##name b, wf_##name c)                   \
    {                                                                                          \
        WF_IF_##bytes(a = WF_FMA_##bytes(form, a, b, c),                                       \
                      WF_EACH_LANE(lanes) a[lane] = fma##suffix(a[lane], b[lane], c[lane]));   \
        return a;                                                                              \
    }                                                                                          \
    WF_UNARY(sqrt, name, lanes, bytes, "vsqrt" #form " ", sqrt##suffix)                        \
    WF_UNARY(round, name, lanes, bytes, WF_ROUND_##bytes #form " $8, ", nearbyint##suffix)     \
    WF_UNARY(floor, name, lanes, bytes, WF_ROUND_##bytes #form " $9, ", floor##suffix)         \
    WF_UNARY(ceil, name, lanes, bytes, WF_ROUND_##bytes #form " $10, ", ceil##suffix)          \
    WF_UNARY(trunc, name, lanes, bytes, WF_ROUND_##bytes #form " $11, ", trunc##suffix)

/* `vround` reaches the first sixteen registers only, which is what the constraint "x" asks for. */
#define WF_UNARY(operation, name, lanes, bytes, instruction, function)  \
    WF_INLINE wf_##name wf_##operation##_##name(wf_##name a)            \
    {                                                                   \
        WF_IF_##bytes(__asm__(instruction "%1, %0"                      \
                              : "=" WF_REGISTER_##bytes(a)              \
                              : WF_REGISTER_##bytes(a)),                \
                      WF_EACH_LANE(lanes) a[lane] = function(a[lane])); \
        return a;                                                       \
    }
#define WF_REGISTER_16 "x"
#define WF_REGISTER_32 "x"
#define WF_REGISTER_64 "v"

#endif
