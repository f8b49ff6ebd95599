/* The `main` of an executable: it reads an entry point's arguments and prints its results. */
#ifndef WF_PROGRAM_H
#define WF_PROGRAM_H

#include "core.h"

typedef enum {
    WF_BOOL,
    WF_I8,
    WF_I16,
    WF_I32,
    WF_I64,
    WF_U8,
    WF_U16,
    WF_U32,
    WF_U64,
    WF_F32,
    WF_F64
} WfType;

enum {
    WF_MAX_RANK = 32
};

/* An array, or at rank 0 a scalar, which is held in `scalar` and has no block. */
typedef struct {
    WfBlock *block;
    void *elements;
    int64_t extents[WF_MAX_RANK];
    union {
        bool as_bool;
        int8_t as_i8;
        int16_t as_i16;
        int32_t as_i32;
        int64_t as_i64;
        uint8_t as_u8;
        uint16_t as_u16;
        uint32_t as_u32;
        uint64_t as_u64;
        float as_f32;
        double as_f64;
    } scalar;
} WfValue;

/* One value that is read or printed. */
typedef struct {
    const char *name;        /* for messages; may be NULL */
    const char *opaque_type; /* if set, it cannot be read, and prints as #<opaque TYPE> */
    WfType type;
    int rank;
} WfPort;

typedef struct WfEntry WfEntry;

struct WfEntry {
    const char *name;
    int input_count;
    const WfPort *inputs;
    int output_count;
    const WfPort *outputs;
    /* There is a value for each port. It takes over the inputs' references, even if it fails, and
     * gives one to each output. The outputs start zeroed, and opaque ones stay so. An entry with
     * an opaque input cannot be run, and may have NULL here. */
    int (*run)(WfError *error, const WfEntry *entry, WfValue *inputs, WfValue *outputs);
    const void *user_data;
};

/* Returns the exit status. */
int wf_main(int argc, char **argv, const WfEntry *entries, int entry_count);

#endif
