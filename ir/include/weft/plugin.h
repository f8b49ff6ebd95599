/* All that a plugin sees of weft. A plugin is a shared object that defines `weft_plugin`; it links
 * to nothing, since the program that loads it provides these functions. docs/plugins.md is a guide.
 *
 * Ops, flags, attributes, traits and types are named by their spelling, so a plugin goes on working
 * when weft gains more of them. It should leave alone what it does not know.
 *
 * Handles, and the strings that weft returns, are valid until the pass returns. Equal types have
 * one handle, and so do equal constants. Indices count from 0. Use a run on its own thread only.
 *
 * A mistake, such as an index out of range, an unknown name, a NULL or an erased op, is a fault.
 * From then on every call does nothing and gives NULL, 0, false or "", so that walks come to an
 * end and no call needs checking. When the pass returns, weft reports the first fault. The IR may
 * be incomplete while the pass runs; it is verified afterwards. */
#ifndef WEFT_PLUGIN_H
#define WEFT_PLUGIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Of everything in this file: the structs, the functions and their meaning. */
#define WEFT_ABI_VERSION 1

typedef struct WeftRun WeftRun; /* one run of the pass, on one module */
typedef struct WeftFunction WeftFunction;
typedef struct WeftRegion WeftRegion;
typedef struct WeftOp WeftOp;
typedef struct WeftValue WeftValue;
typedef struct WeftUse WeftUse;
typedef struct WeftType WeftType;

/* What the user sets by --pass-option=PASS.NAME=VALUE. */
typedef struct {
    const char *name;
    /* Words to choose from, as "yes|no"; a range of integers, as "1..64"; or NULL for any text. */
    const char *accepts;
    const char *default_value;
    const char *summary;
} WeftPluginOption;

typedef struct {
    uint32_t abi_version; /* WEFT_ABI_VERSION. It is the first field in every version */
    const char *name;     /* of the pass: letters, digits, - and _ */
    const char *summary;
    const char *place;               /* as "before:vectorize" or "after:simplify:2" */
    const WeftPluginOption *options; /* ends with a NULL name; may be NULL */
    /* What it does must depend only on the module, the options and the target: it is cached. */
    void (*run)(WeftRun *run);
} WeftPlugin;

__attribute__((visibility("default"))) extern const WeftPlugin weft_plugin;

/* The run. */

/* The value of one of the plugin's options, which weft has checked. */
const char *weft_ir_option(WeftRun *run, const char *name);
/* The same, of an option that accepts a range. */
int64_t weft_ir_integer_option(WeftRun *run, const char *name);
/* "vector-bytes": the size of a SIMD register, or 0. "fused-multiply-add": 1 if it may be used. */
int64_t weft_ir_target(WeftRun *run, const char *property);
/* Zeroed memory that is freed when the pass returns. It works even after a fault. */
void *weft_ir_allocate(WeftRun *run, size_t size);
/* A table from handles, or any other pointers, to what the plugin knows about them. */
void weft_ir_remember(WeftRun *run, const void *key, void *data);
/* NULL if nothing was remembered. */
void *weft_ir_recall(WeftRun *run, const void *key);
/* Says something at the op's place in the source, or with a NULL op at no place. The kinds
 * "applied", "declined" and "remains" are remarks, which `weft explain` shows. A "warning" is
 * always shown, and an "error" rejects the program once the pass has returned. */
__attribute__((format(printf, 4, 5))) void weft_ir_report(WeftRun *run, const char *kind,
                                                          WeftOp *op, const char *format, ...);

/* Functions. */

size_t weft_ir_function_count(WeftRun *run);
WeftFunction *weft_ir_function(WeftRun *run, size_t index);
/* NULL if the module has none of this name. */
WeftFunction *weft_ir_find_function(WeftRun *run, const char *name);
const char *weft_ir_function_name(WeftRun *run, WeftFunction *function);
/* The name by which users call it; "" unless it is an entry point. */
const char *weft_ir_entry_name(WeftRun *run, WeftFunction *function);
/* Its parameters are the function's, and what it yields is what the function returns. */
WeftRegion *weft_ir_function_body(WeftRun *run, WeftFunction *function);
/* A function with an empty body. A name that is taken gets a number. */
WeftFunction *weft_ir_add_function(WeftRun *run, const char *name);
/* Declares what a function returns, which its `yield` and its callers must match. */
void weft_ir_set_function_results(WeftRun *run, WeftFunction *function,
                                  const WeftType *const *types, size_t count);

/* Regions: lists of ops that end with a `yield`. */

/* NULL in an empty region. */
WeftOp *weft_ir_first_op(WeftRun *run, WeftRegion *region);
WeftOp *weft_ir_last_op(WeftRun *run, WeftRegion *region);
/* The op that holds the region; NULL for the body of a function. */
WeftOp *weft_ir_region_owner(WeftRun *run, WeftRegion *region);
/* The function that it is in, at any depth. */
WeftFunction *weft_ir_region_function(WeftRun *run, WeftRegion *region);
size_t weft_ir_parameter_count(WeftRun *run, WeftRegion *region);
WeftValue *weft_ir_parameter(WeftRun *run, WeftRegion *region, size_t index);

typedef void WeftVisitor(WeftRun *run, WeftOp *op, void *data);
/* Visits the ops of the region at every depth, in order, each ahead of those inside it. The visitor
 * may change anything: ops that it erases are skipped, and those that it builds are not visited. */
void weft_ir_walk(WeftRun *run, WeftRegion *region, WeftVisitor *visit, void *data);
/* The same, for the body of each function that the module has now. */
void weft_ir_walk_module(WeftRun *run, WeftVisitor *visit, void *data);

/* Ops. ir/ops.def gives the operands, regions and meaning of each. */

/* As "add" or "reduce". */
const char *weft_ir_op_name(WeftRun *run, WeftOp *op);
/* Unlike a comparison of strings, it finds a misspelt name. A NULL op is allowed, and is none. */
bool weft_ir_op_is(WeftRun *run, WeftOp *op, const char *name);
/* Its neighbours in its region; NULL at the ends. */
WeftOp *weft_ir_next_op(WeftRun *run, WeftOp *op);
WeftOp *weft_ir_previous_op(WeftRun *run, WeftOp *op);
/* The region that it stands in. */
WeftRegion *weft_ir_op_parent(WeftRun *run, WeftOp *op);
size_t weft_ir_operand_count(WeftRun *run, WeftOp *op);
WeftValue *weft_ir_operand(WeftRun *run, WeftOp *op, size_t index);
size_t weft_ir_result_count(WeftRun *run, WeftOp *op);
WeftValue *weft_ir_result(WeftRun *run, WeftOp *op, size_t index);
size_t weft_ir_region_count(WeftRun *run, WeftOp *op);
WeftRegion *weft_ir_region(WeftRun *run, WeftOp *op, size_t index);
/* Its place in the source: "" and 0 if that is unknown. Lines and columns count from 1. */
const char *weft_ir_op_file(WeftRun *run, WeftOp *op);
size_t weft_ir_op_line(WeftRun *run, WeftOp *op);
size_t weft_ir_op_column(WeftRun *run, WeftOp *op);
/* "speculates": it is cheap and defined for all operands. "lanewise": it is scalar arithmetic that
 * also takes vectors. "commutes". "inexact": its last bit may vary. "repeats": it is a loop. */
bool weft_ir_has_trait(WeftRun *run, WeftOp *op, const char *trait);
/* Of the op with all that it holds or calls: "fails", "reads" (a buffer), "writes", "allocates",
 * or "any", which covers effects that are added later too. */
bool weft_ir_has_effect(WeftRun *run, WeftOp *op, const char *effect);

/* Flags, such as "exact", and attributes. */

bool weft_ir_has_flag(WeftRun *run, WeftOp *op, const char *flag);
void weft_ir_set_flag(WeftRun *run, WeftOp *op, const char *flag, bool on);
/* The attributes are the integer "number" (of `dim` and `field`), the texts "text" (of `check` and
 * `require`) and "callee" (of `call`: a function's name), and the list of constants "data". To read
 * or set one that the op does not have is a fault. */
bool weft_ir_has_attribute(WeftRun *run, WeftOp *op, const char *name);
int64_t weft_ir_integer_attribute(WeftRun *run, WeftOp *op, const char *name);
const char *weft_ir_text_attribute(WeftRun *run, WeftOp *op, const char *name);
size_t weft_ir_list_attribute_count(WeftRun *run, WeftOp *op, const char *name);
WeftValue *weft_ir_list_attribute(WeftRun *run, WeftOp *op, const char *name, size_t index);
void weft_ir_set_integer_attribute(WeftRun *run, WeftOp *op, const char *name, int64_t integer);
void weft_ir_set_text_attribute(WeftRun *run, WeftOp *op, const char *name, const char *text);
void weft_ir_set_list_attribute(WeftRun *run, WeftOp *op, const char *name,
                                WeftValue *const *constants, size_t count);

/* Values: results of ops, parameters of regions, and constants. */

const WeftType *weft_ir_value_type(WeftRun *run, WeftValue *value);
/* The source's name for it, or "". */
const char *weft_ir_value_name(WeftRun *run, WeftValue *value);
/* For readers of the IR and the C; it need not be unique. A constant takes no name. */
void weft_ir_set_value_name(WeftRun *run, WeftValue *value, const char *name);
/* The op that gives it; NULL for a parameter or a constant. */
WeftOp *weft_ir_value_op(WeftRun *run, WeftValue *value);
/* The region that defines it; NULL for a constant. */
WeftRegion *weft_ir_value_region(WeftRun *run, WeftValue *value);
/* Whether it is defined in the op's regions, at any depth. */
bool weft_ir_is_inside(WeftRun *run, WeftValue *value, WeftOp *op);
/* Its uses, in no special order; NULL at the end. A constant lists none. Fetch the next use before
 * changing the operand of this one. */
WeftUse *weft_ir_first_use(WeftRun *run, WeftValue *value);
WeftUse *weft_ir_next_use(WeftRun *run, WeftUse *use);
WeftOp *weft_ir_use_op(WeftRun *run, WeftUse *use);
/* Which of that op's operands it is. */
size_t weft_ir_use_index(WeftRun *run, WeftUse *use);

/* A constant of any scalar type: the number, converted as by the op `convert`. */
WeftValue *weft_ir_integer(WeftRun *run, const WeftType *type, int64_t number);
WeftValue *weft_ir_real(WeftRun *run, const WeftType *type, double number);
bool weft_ir_is_constant(WeftRun *run, WeftValue *value);
/* Of an integer or bool constant. A u64 above INT64_MAX comes out negative. */
int64_t weft_ir_integer_of(WeftRun *run, WeftValue *constant);
/* Of a float constant. */
double weft_ir_real_of(WeftRun *run, WeftValue *constant);

/* Types.   kind                            size    parts
 *          "bool"                          8       none
 *          "signed", "unsigned", "float"   bits    none
 *          "vector"                        lanes   the element
 *          "array", "buffer"               rank    the element
 *          "tuple"                         0       the fields */

/* By its name, as "bool", "i32" or "f64". */
const WeftType *weft_ir_scalar_type(WeftRun *run, const char *name);
/* A type of one of the kinds that have parts. */
const WeftType *weft_ir_compound_type(WeftRun *run, const char *kind, size_t size,
                                      const WeftType *const *parts, size_t count);
/* As the text form spells it: "array<2 x f32>". */
const char *weft_ir_type_name(WeftRun *run, const WeftType *type);
const char *weft_ir_type_kind(WeftRun *run, const WeftType *type);
/* Unlike a comparison of strings, it finds a misspelt kind. */
bool weft_ir_type_is(WeftRun *run, const WeftType *type, const char *kind);
size_t weft_ir_type_size(WeftRun *run, const WeftType *type);
size_t weft_ir_type_part_count(WeftRun *run, const WeftType *type);
const WeftType *weft_ir_type_part(WeftRun *run, const WeftType *type, size_t index);

/* Building. Ops are built, moved and cloned to the run's cursor, one after another. */

/* These two also make the op's place in the source that of the ops to be built. */
void weft_ir_cursor_before(WeftRun *run, WeftOp *op);
void weft_ir_cursor_after(WeftRun *run, WeftOp *op);
/* For filling a new region. The place in the source stays as it was. */
void weft_ir_cursor_at_end(WeftRun *run, WeftRegion *region);
/* Any op, just as it is given: nothing is folded. Its regions are empty, with no parameters. */
WeftOp *weft_ir_build(WeftRun *run, const char *name, WeftValue *const *operands,
                      size_t operand_count, const WeftType *const *result_types,
                      size_t result_count);
/* The same for an op with one result, which it returns. */
WeftValue *weft_ir_build_value(WeftRun *run, const char *name, const WeftType *type,
                               WeftValue *const *operands, size_t operand_count);
/* Copies the op with all inside it. Where it uses originals[i], the copy uses substitutes[i]. */
WeftOp *weft_ir_clone(WeftRun *run, WeftOp *op, WeftValue *const *originals,
                      WeftValue *const *substitutes, size_t count);
void weft_ir_move(WeftRun *run, WeftOp *op);

/* In C, each of these stands for two arguments: an array and its length. */
#define WEFT_IR_VALUES(...) \
    (WeftValue *[]){__VA_ARGS__}, sizeof((WeftValue *[]){__VA_ARGS__}) / sizeof(WeftValue *)
#define WEFT_IR_TYPES(...)             \
    (const WeftType *[]){__VA_ARGS__}, \
        sizeof((const WeftType *[]){__VA_ARGS__}) / sizeof(const WeftType *)

/* Changing. What is removed or erased must have no uses left. */

void weft_ir_set_operand(WeftRun *run, WeftOp *op, size_t index, WeftValue *value);
/* These three append. */
void weft_ir_add_operand(WeftRun *run, WeftOp *op, WeftValue *value);
WeftValue *weft_ir_add_result(WeftRun *run, WeftOp *op, const WeftType *type);
WeftValue *weft_ir_add_parameter(WeftRun *run, WeftRegion *region, const WeftType *type);
void weft_ir_remove_operand(WeftRun *run, WeftOp *op, size_t index);
void weft_ir_remove_result(WeftRun *run, WeftOp *op, size_t index);
void weft_ir_remove_parameter(WeftRun *run, WeftRegion *region, size_t index);
/* Gives the op the place in the source that `model` has. */
void weft_ir_copy_position(WeftRun *run, WeftOp *op, WeftOp *model);
/* Makes every use of a value, which is not a constant, use another of the same type. */
void weft_ir_replace_uses(WeftRun *run, WeftValue *value, WeftValue *replacement);
/* Does that for each of the op's results, and erases it. */
void weft_ir_replace(WeftRun *run, WeftOp *op, WeftValue *const *replacements, size_t count);
/* With all inside it. */
void weft_ir_erase(WeftRun *run, WeftOp *op);

#ifdef __cplusplus
}
#endif

#endif
