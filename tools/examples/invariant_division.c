/* A plugin that divides integers by a loop's invariant with a multiplication, which has a SIMD form
 * where division has none. It is right for every operand, zero and the extremes included.
 *   before:  for (%i) { %q = div %x, %d }
 *   after:   %m, %s = ...from %d...; for (%i) { %q = (high half of %m * %x, plus %x) >> %s }
 * For N-bit unsigned operands, s is log2(d) rounded up, and m is 2^N * (2^s - d) / d + 1: the
 * method of Granlund and Montgomery. Signed operands are divided by their magnitudes. */
#include <weft/plugin.h>

/* What is worked out from a divisor ahead of a loop. */
typedef struct Reciprocal {
    WeftOp *loop;
    WeftValue *multiplier;   /* u64 */
    WeftValue *shift;        /* u64 */
    WeftValue *mask;         /* of the divisor's type: all ones, or 0 if the divisor is 0 */
    struct Reciprocal *next; /* for the same divisor and another loop */
} Reciprocal;

static const WeftType *type_of(WeftRun *run, WeftValue *value)
{
    return weft_ir_value_type(run, value);
}

static size_t bits_of(WeftRun *run, WeftValue *value)
{
    return weft_ir_type_size(run, type_of(run, value));
}

static bool is_signed(WeftRun *run, WeftValue *value)
{
    return weft_ir_type_is(run, type_of(run, value), "signed");
}

static WeftValue *u64(WeftRun *run, int64_t number)
{
    return weft_ir_integer(run, weft_ir_scalar_type(run, "u64"), number);
}

static WeftValue *binary(WeftRun *run, const char *name, WeftValue *left, WeftValue *right)
{
    return weft_ir_build_value(run, name, type_of(run, left), WEFT_IR_VALUES(left, right));
}

static WeftValue *with_number(WeftRun *run, const char *name, WeftValue *left, int64_t right)
{
    return binary(run, name, left, weft_ir_integer(run, type_of(run, left), right));
}

static WeftValue *compare(WeftRun *run, const char *name, WeftValue *left, WeftValue *right)
{
    return weft_ir_build_value(run, name, weft_ir_scalar_type(run, "bool"),
                               WEFT_IR_VALUES(left, right));
}

static WeftValue *choose(WeftRun *run, WeftValue *condition, WeftValue *yes, WeftValue *no)
{
    return weft_ir_build_value(run, "select", type_of(run, yes),
                               WEFT_IR_VALUES(condition, yes, no));
}

static WeftValue *convert(WeftRun *run, WeftValue *value, const WeftType *type)
{
    return weft_ir_build_value(run, "convert", type, WEFT_IR_VALUES(value));
}

/* All ones unless the value is 0. */
static WeftValue *nonzero_mask(WeftRun *run, WeftValue *value)
{
    WeftValue *zero = weft_ir_integer(run, type_of(run, value), 0);
    WeftValue *ones = weft_ir_integer(run, type_of(run, value), -1);
    return choose(run, compare(run, "ne", value, zero), ones, zero);
}

/* All ones if the value is negative. */
static WeftValue *sign_mask(WeftRun *run, WeftValue *value)
{
    return with_number(run, "shr", value, (int64_t)bits_of(run, value) - 1);
}

/* As a u64. `abs` leaves the lowest i64 as it is, which as a u64 is its magnitude. */
static WeftValue *magnitude(WeftRun *run, WeftValue *value)
{
    if (is_signed(run, value)) {
        const WeftType *i64 = weft_ir_scalar_type(run, "i64");
        value = weft_ir_build_value(run, "abs", i64, WEFT_IR_VALUES(convert(run, value, i64)));
    }
    return convert(run, value, weft_ir_scalar_type(run, "u64"));
}

/* Ahead of the loop. */

/* How many bits the value needs, by halving the range in which its top bit may be. */
static WeftValue *bit_length(WeftRun *run, WeftValue *value)
{
    WeftValue *length = u64(run, 0);
    for (int64_t step = 32; step > 0; step /= 2) {
        WeftValue *upper = with_number(run, "shr", value, step);
        WeftValue *has_upper = compare(run, "ne", upper, u64(run, 0));
        length = binary(run, "add", length, choose(run, has_upper, u64(run, step), u64(run, 0)));
        value = choose(run, has_upper, upper, value);
    }
    return binary(run, "add", length, value);
}

/* 2^64 * numerator / divisor, for a numerator below the divisor: long division, a bit at a time. */
static WeftValue *wide_fraction(WeftRun *run, WeftValue *numerator, WeftValue *divisor)
{
    const WeftType *index = weft_ir_scalar_type(run, "i64");
    const WeftType *word = type_of(run, divisor);
    WeftValue *begin = weft_ir_integer(run, index, 0);
    WeftValue *end = weft_ir_integer(run, index, 64);
    WeftOp *loop = weft_ir_build(run, "for", WEFT_IR_VALUES(begin, end, u64(run, 0), numerator),
                                 WEFT_IR_TYPES(word, word));
    WeftRegion *body = weft_ir_region(run, loop, 0);
    weft_ir_add_parameter(run, body, index);
    WeftValue *quotient = weft_ir_add_parameter(run, body, word);
    WeftValue *rest = weft_ir_add_parameter(run, body, word);
    weft_ir_cursor_at_end(run, body);
    /* Twice the rest may not fit in a word, so the rest is compared with what it lacks. */
    WeftValue *lack = binary(run, "sub", divisor, rest);
    WeftValue *fits = compare(run, "le", lack, rest);
    WeftValue *doubled = binary(run, "add", quotient, quotient);
    WeftValue *next_quotient = binary(run, "or", doubled, convert(run, fits, word));
    WeftValue *reduced = binary(run, "sub", rest, lack);
    WeftValue *next_rest = choose(run, fits, reduced, binary(run, "add", rest, rest));
    weft_ir_build(run, "yield", WEFT_IR_VALUES(next_quotient, next_rest), NULL, 0);
    weft_ir_cursor_after(run, loop);
    return weft_ir_result(run, loop, 0);
}

/* Narrower types are divided as 32-bit ones. */
static void prepare(WeftRun *run, Reciprocal *reciprocal, WeftValue *divisor)
{
    weft_ir_cursor_before(run, reciprocal->loop);
    WeftValue *size = with_number(run, "max", magnitude(run, divisor), 1);
    WeftValue *shift = bit_length(run, with_number(run, "sub", size, 1));
    WeftValue *excess = binary(run, "sub", binary(run, "shl", u64(run, 1), shift), size);
    WeftValue *fraction = bits_of(run, divisor) == 64
                              ? wide_fraction(run, excess, size)
                              : binary(run, "div", with_number(run, "shl", excess, 32), size);
    reciprocal->multiplier = with_number(run, "add", fraction, 1);
    reciprocal->shift = shift;
    reciprocal->mask = nonzero_mask(run, divisor);
    weft_ir_set_value_name(run, reciprocal->multiplier, "multiplier");
    weft_ir_set_value_name(run, reciprocal->shift, "shift");
}

static const Reciprocal *find_reciprocal(WeftRun *run, WeftValue *divisor, WeftOp *loop)
{
    Reciprocal *first = weft_ir_recall(run, divisor);
    for (const Reciprocal *known = first; known; known = known->next) {
        if (known->loop == loop) {
            return known;
        }
    }
    Reciprocal *reciprocal = weft_ir_allocate(run, sizeof *reciprocal);
    *reciprocal = (Reciprocal){.loop = loop, .next = first};
    prepare(run, reciprocal, divisor);
    weft_ir_remember(run, divisor, reciprocal);
    return reciprocal;
}

/* Inside the loop. */

static WeftValue *low_half(WeftRun *run, WeftValue *word)
{
    return with_number(run, "and", word, UINT32_MAX);
}

static WeftValue *high_half(WeftRun *run, WeftValue *word)
{
    return with_number(run, "shr", word, 32);
}

/* The upper 64 bits of a product, from the four products of halves. */
static WeftValue *high_product(WeftRun *run, WeftValue *left, WeftValue *right)
{
    WeftValue *left_low = low_half(run, left);
    WeftValue *left_high = high_half(run, left);
    WeftValue *right_low = low_half(run, right);
    WeftValue *right_high = high_half(run, right);
    WeftValue *carry = high_half(run, binary(run, "mul", left_low, right_low));
    WeftValue *first = binary(run, "add", binary(run, "mul", left_high, right_low), carry);
    WeftValue *second = binary(run, "mul", left_low, right_high);
    second = binary(run, "add", second, low_half(run, first));
    WeftValue *top = binary(run, "mul", left_high, right_high);
    top = binary(run, "add", top, high_half(run, first));
    return binary(run, "add", top, high_half(run, second));
}

static WeftValue *quotient_of_magnitudes(WeftRun *run, WeftValue *dividend,
                                         const Reciprocal *reciprocal)
{
    WeftValue *size = magnitude(run, dividend);
    if (bits_of(run, dividend) < 64) {
        WeftValue *high = high_half(run, binary(run, "mul", size, reciprocal->multiplier));
        return binary(run, "shr", binary(run, "add", high, size), reciprocal->shift);
    }
    /* Here that sum could overflow, so one bit of the shift is taken first, as an average. */
    WeftValue *high = high_product(run, size, reciprocal->multiplier);
    WeftValue *first_shift = with_number(run, "min", reciprocal->shift, 1);
    WeftValue *half = binary(run, "shr", binary(run, "sub", size, high), first_shift);
    WeftValue *average = binary(run, "add", high, half);
    return binary(run, "shr", average, binary(run, "sub", reciprocal->shift, first_shift));
}

static WeftValue *build_division(WeftRun *run, WeftOp *op, const Reciprocal *reciprocal)
{
    WeftValue *dividend = weft_ir_operand(run, op, 0);
    WeftValue *divisor = weft_ir_operand(run, op, 1);
    bool rounds_down = weft_ir_op_is(run, op, "floor_div") || weft_ir_op_is(run, op, "floor_mod");
    bool wants_quotient = weft_ir_op_is(run, op, "div") || weft_ir_op_is(run, op, "floor_div");
    WeftValue *quotient =
        convert(run, quotient_of_magnitudes(run, dividend, reciprocal), type_of(run, dividend));
    if (is_signed(run, dividend)) {
        WeftValue *negative = sign_mask(run, binary(run, "xor", dividend, divisor));
        quotient = binary(run, "sub", binary(run, "xor", quotient, negative), negative);
        if (rounds_down) {
            WeftValue *rest = binary(run, "sub", dividend, binary(run, "mul", quotient, divisor));
            WeftValue *step = binary(run, "and", negative, nonzero_mask(run, rest));
            quotient = binary(run, "add", quotient, step);
        }
    }
    WeftValue *answer = wants_quotient
                            ? quotient
                            : binary(run, "sub", dividend, binary(run, "mul", quotient, divisor));
    return binary(run, "and", answer, reciprocal->mask);
}

/* Choosing. */

static bool is_integer_division(WeftRun *run, WeftOp *op)
{
    if (!weft_ir_op_is(run, op, "div") && !weft_ir_op_is(run, op, "rem") &&
        !weft_ir_op_is(run, op, "floor_div") && !weft_ir_op_is(run, op, "floor_mod")) {
        return false;
    }
    const WeftType *type = type_of(run, weft_ir_operand(run, op, 0));
    return weft_ir_type_is(run, type, "signed") || weft_ir_type_is(run, type, "unsigned");
}

/* The outermost loop round the op in which the value does not change; NULL if there is none. */
static WeftOp *invariant_loop(WeftRun *run, WeftOp *op, WeftValue *value)
{
    WeftOp *loop = NULL;
    WeftOp *outer = weft_ir_region_owner(run, weft_ir_op_parent(run, op));
    while (outer && !weft_ir_is_inside(run, value, outer)) {
        loop = weft_ir_has_trait(run, outer, "repeats") ? outer : loop;
        outer = weft_ir_region_owner(run, weft_ir_op_parent(run, outer));
    }
    return loop;
}

static void visit(WeftRun *run, WeftOp *op, void *data)
{
    (void)data;
    /* The C compiler does as much for a constant divisor. */
    if (!is_integer_division(run, op) || weft_ir_is_constant(run, weft_ir_operand(run, op, 1))) {
        return;
    }
    WeftValue *divisor = weft_ir_operand(run, op, 1);
    WeftOp *loop = invariant_loop(run, op, divisor);
    if (!loop) {
        return;
    }
    /* One at a time, a modern processor divides faster than it runs the replacement. */
    if (weft_ir_target(run, "vector-bytes") == 0) {
        weft_ir_report(run, "declined", op, "without SIMD, this division is best left as it is");
        return;
    }
    if ((int64_t)bits_of(run, divisor) > weft_ir_integer_option(run, "widest")) {
        weft_ir_report(run, "declined", op, "this division is wider than the option 'widest'");
        return;
    }
    const Reciprocal *reciprocal = find_reciprocal(run, divisor, loop);
    weft_ir_cursor_before(run, op);
    weft_ir_report(run, "applied", op, "this division by an invariant is now a multiplication");
    weft_ir_replace(run, op, WEFT_IR_VALUES(build_division(run, op, reciprocal)));
}

static void run_pass(WeftRun *run)
{
    weft_ir_walk_module(run, visit, NULL);
}

/* Setting up takes 64 steps for 64 bits, which a short inner loop does not repay. */
static const WeftPluginOption options[] = {
    {"widest", "8..64", "64", "the most bits of a division to rewrite"},
    {0},
};

const WeftPlugin weft_plugin = {
    .abi_version = WEFT_ABI_VERSION,
    .name = "invariant-division",
    .summary = "Divide by a loop's invariant with a multiplication",
    /* Fusion and hoisting have shown what is invariant, and the vectorizer is still to come. */
    .place = "before:contract",
    .options = options,
    .run = run_pass,
};
