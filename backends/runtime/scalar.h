/* Arithmetic that C leaves undefined or lacks. Integers wrap, and every operand has a result. */
#ifndef WF_SCALAR_H
#define WF_SCALAR_H

#include "core.h"

#include <math.h>
#include <string.h>

#if defined __clang__
/* Which multiply-adds fuse is already decided, so that every backend gives the same bits. */
#pragma STDC FP_CONTRACT OFF
#pragma clang diagnostic ignored "-Wtautological-compare"
#elif defined __GNUC__
/* A comparison that always holds is the source program's own business. */
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Wtautological-compare"
#pragma GCC diagnostic ignored "-Wbool-compare"
#endif

#if defined __GNUC__
#define WF_OUT_OF_LINE static __attribute__((noinline, unused))
#else
#define WF_OUT_OF_LINE static inline
#endif

/* `Wide` is unsigned and at least as wide as int, so that it is never promoted to a signed type. */
#define WF_INTEGER(name, Type, Wide)                                                            \
    WF_INLINE Type wf_add_##name(Type a, Type b)                                                \
    {                                                                                           \
        return (Type)((Wide)a + (Wide)b);                                                       \
    }                                                                                           \
    WF_INLINE Type wf_sub_##name(Type a, Type b)                                                \
    {                                                                                           \
        return (Type)((Wide)a - (Wide)b);                                                       \
    }                                                                                           \
    WF_INLINE Type wf_mul_##name(Type a, Type b)                                                \
    {                                                                                           \
        return (Type)((Wide)a * (Wide)b);                                                       \
    }                                                                                           \
    WF_INLINE Type wf_neg_##name(Type a)                                                        \
    {                                                                                           \
        return (Type)(0 - (Wide)a);                                                             \
    }                                                                                           \
    WF_INLINE Type wf_min_##name(Type a, Type b)                                                \
    {                                                                                           \
        return b < a ? b : a;                                                                   \
    }                                                                                           \
    WF_INLINE Type wf_max_##name(Type a, Type b)                                                \
    {                                                                                           \
        return a < b ? b : a;                                                                   \
    }                                                                                           \
    /* The passes chose a select over a branch. From `?:`, GCC often makes the branch again. */ \
    WF_INLINE Type wf_select_##name(bool condition, Type a, Type b)                             \
    {                                                                                           \
        return (Type)((Wide)b ^ (((Wide)a ^ (Wide)b) & (0 - (Wide)condition)));                 \
    }                                                                                           \
    WF_INLINE Type wf_shl_##name(Type a, Type amount)                                           \
    {                                                                                           \
        return (Type)((Wide)amount < sizeof a * 8 ? (Wide)a << amount : 0);                     \
    }

#define WF_UNSIGNED(name, Type, Wide)                           \
    WF_INTEGER(name, Type, Wide)                                \
    WF_INLINE Type wf_div_##name(Type a, Type b)                \
    {                                                           \
        return (Type)(b == 0 ? 0 : a / b);                      \
    }                                                           \
    WF_INLINE Type wf_rem_##name(Type a, Type b)                \
    {                                                           \
        return (Type)(b == 0 ? 0 : a % b);                      \
    }                                                           \
    WF_INLINE Type wf_shr_##name(Type a, Type amount)           \
    {                                                           \
        return (Type)(amount < sizeof a * 8 ? a >> amount : 0); \
    }                                                           \
    WF_INLINE Type wf_pow_##name(Type base, Type exponent)      \
    {                                                           \
        return (Type)wf_power(base, exponent);                  \
    }

#define WF_SIGNED(name, Type, Wide)                                                          \
    WF_INTEGER(name, Type, Wide)                                                             \
    WF_INLINE Type wf_abs_##name(Type a)                                                     \
    {                                                                                        \
        return a < 0 ? wf_neg_##name(a) : a;                                                 \
    }                                                                                        \
    WF_INLINE Type wf_div_##name(Type a, Type b)                                             \
    {                                                                                        \
        return (Type)(b == 0 ? 0 : b == -1 ? wf_neg_##name(a) : a / b);                      \
    }                                                                                        \
    WF_INLINE Type wf_rem_##name(Type a, Type b)                                             \
    {                                                                                        \
        return (Type)(b == 0 || b == -1 ? 0 : a % b);                                        \
    }                                                                                        \
    WF_INLINE Type wf_floor_div_##name(Type a, Type b)                                       \
    {                                                                                        \
        Type remainder = wf_rem_##name(a, b);                                                \
        return (Type)(wf_div_##name(a, b) - (b < 0 ? remainder > 0 : remainder < 0));        \
    }                                                                                        \
    WF_INLINE Type wf_floor_mod_##name(Type a, Type b)                                       \
    {                                                                                        \
        Type remainder = wf_rem_##name(a, b);                                                \
        return (Type)((b < 0 ? remainder > 0 : remainder < 0) ? remainder + b : remainder);  \
    }                                                                                        \
    WF_INLINE Type wf_shr_##name(Type a, Type amount)                                        \
    {                                                                                        \
        return (Type)(a >> ((Wide)amount < sizeof a * 8 ? (Wide)amount : sizeof a * 8 - 1)); \
    }                                                                                        \
    WF_INLINE Type wf_pow_##name(Type base, Type exponent)                                   \
    {                                                                                        \
        bool vanishes = exponent < 0 && base != 1 && base != -1;                             \
        return (Type)(vanishes ? 0 : wf_power((uint64_t)base, (uint64_t)exponent));          \
    }

#define WF_FLOAT(name, Type, Bits)                                                      \
    WF_INLINE Type wf_min_##name(Type a, Type b)                                        \
    {                                                                                   \
        return b < a || a != a ? b : a;                                                 \
    }                                                                                   \
    WF_INLINE Type wf_max_##name(Type a, Type b)                                        \
    {                                                                                   \
        return a < b || a != a ? b : a;                                                 \
    }                                                                                   \
    WF_INLINE Bits wf_bits_of_##name(Type a)                                            \
    {                                                                                   \
        Bits bits;                                                                      \
        memcpy(&bits, &a, sizeof a);                                                    \
        return bits;                                                                    \
    }                                                                                   \
    WF_INLINE Type wf_bits_to_##name(Bits bits)                                         \
    {                                                                                   \
        Type a;                                                                         \
        memcpy(&a, &bits, sizeof a);                                                    \
        return a;                                                                       \
    }                                                                                   \
    WF_INLINE int32_t wf_i32_from_##name(Type a)                                        \
    {                                                                                   \
        return a >= (Type)-0x1p31 && a < (Type)0x1p31 ? (int32_t)a : INT32_MIN;         \
    }                                                                                   \
    WF_INLINE int64_t wf_i64_from_##name(Type a)                                        \
    {                                                                                   \
        return a >= (Type)-0x1p63 && a < (Type)0x1p63 ? (int64_t)a : INT64_MIN;         \
    }                                                                                   \
    WF_INLINE uint64_t wf_u64_from_##name(Type a)                                       \
    {                                                                                   \
        return a >= (Type)0x1p63 && a < (Type)0x1p64 ? (uint64_t)a                      \
                                                     : (uint64_t)wf_i64_from_##name(a); \
    }

WF_INLINE uint64_t wf_power(uint64_t base, uint64_t exponent)
{
    uint64_t result = 1;
    for (; exponent != 0; exponent >>= 1) {
        result *= exponent & 1 ? base : 1;
        base *= base;
    }
    return result;
}

WF_SIGNED(i8, int8_t, uint32_t)
WF_SIGNED(i16, int16_t, uint32_t)
WF_SIGNED(i32, int32_t, uint32_t)
WF_SIGNED(i64, int64_t, uint64_t)
WF_UNSIGNED(u8, uint8_t, uint32_t)
WF_UNSIGNED(u16, uint16_t, uint32_t)
WF_UNSIGNED(u32, uint32_t, uint32_t)
WF_UNSIGNED(u64, uint64_t, uint64_t)
WF_FLOAT(f32, float, uint32_t)
WF_FLOAT(f64, double, uint64_t)

/* One comparison does for both ends, since an extent is never negative. */
WF_INLINE bool wf_out_of_bounds(int64_t index, int64_t extent)
{
    return WF_UNLIKELY((uint64_t)index >= (uint64_t)extent);
}

/* wf_release for the paths of failure, which are many and rare: out of line, they compile faster.
 */
WF_OUT_OF_LINE void wf_abandon(WfBlock *block)
{
    wf_release(block);
}

#endif
