/* From a word of input to a scalar. */
#include "platform.h"

#include "values.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A number, split into its parts. Its value is `digits` times ten to the `exponent`, provided that
 * `overflowed` is not set and that, if it is real, its base is ten. */
typedef struct {
    bool negative;
    bool real; /* it has a point or an exponent */
    bool overflowed;
    unsigned base;
    uint64_t digits;
    long exponent;
    const char *suffix;
} WfNumeral;

static unsigned wf_digit_value(char character)
{
    if (character >= '0' && character <= '9') {
        return (unsigned)(character - '0');
    }
    const int lower = character | ('a' - 'A');
    return lower >= 'a' && lower <= 'f' ? (unsigned)(lower - 'a') + 10 : 16;
}

/* Takes digits into the numeral, and gives their number. */
static long wf_scan_digits(const char **text, WfNumeral *numeral)
{
    const uint64_t base = numeral->base;
    const char *next = *text;
    uint64_t digits = numeral->digits;
    long count = 0;
    for (; wf_digit_value(*next) < base || (*next == '_' && count > 0); next++) {
        if (*next != '_') {
            const unsigned digit = wf_digit_value(*next);
            if (digits >> 59 && digits > (UINT64_MAX - digit) / base) {
                numeral->overflowed = true;
            }
            digits = digits * base + digit;
            count++;
        }
    }
    numeral->digits = digits;
    *text = next;
    return count;
}

/* sign? digits */
static bool wf_scan_exponent(const char **text, WfNumeral *numeral)
{
    WfNumeral power = {.base = 10, .negative = **text == '-'};
    *text += **text == '-' || **text == '+';
    if (wf_scan_digits(text, &power) == 0) {
        return false;
    }
    if (power.overflowed || power.digits > INT16_MAX) {
        numeral->overflowed = true;
    } else {
        numeral->exponent += power.negative ? -(long)power.digits : (long)power.digits;
    }
    return true;
}

/* As in C, a leading 0 makes an integer octal. Futhark makes an exception of u64. */
static unsigned wf_scan_base(const char **text, WfType type, WfNumberRules rules)
{
    const char *start = *text;
    if (start[0] != '0') {
        return 10;
    }
    if (start[1] == 'x' || start[1] == 'X') {
        *text += 2;
        return 16;
    }
    if (start[1] == 'b' || start[1] == 'B') {
        *text += 2;
        return 2;
    }
    return type < WF_U64 && rules == WF_NUMBERS_AS_INPUT ? 8 : 10;
}

/* sign? base? digits ("." digits?)? (("e" | "p") exponent)? suffix */
static bool wf_scan_numeral(const char *text, WfType type, WfNumberRules rules, WfNumeral *numeral)
{
    numeral->negative = *text == '-';
    text += *text == '-' || *text == '+';
    numeral->base = wf_scan_base(&text, type, rules);
    long count = wf_scan_digits(&text, numeral);
    if (*text == '.' && numeral->base >= 10) {
        text++;
        numeral->real = true;
        numeral->exponent = -wf_scan_digits(&text, numeral);
        count -= numeral->exponent;
    }
    if (numeral->base >= 10 && (*text | ('a' - 'A')) == (numeral->base == 10 ? 'e' : 'p')) {
        text++;
        numeral->real = true;
        if (!wf_scan_exponent(&text, numeral)) {
            return false;
        }
    }
    numeral->suffix = text;
    return count > 0;
}

static void wf_store_integer(uint64_t bits, size_t size, void *element)
{
    const uint8_t byte = (uint8_t)bits;
    const uint16_t half = (uint16_t)bits;
    const uint32_t word = (uint32_t)bits;
    switch (size) {
    case sizeof byte:
        memcpy(element, &byte, sizeof byte);
        break;
    case sizeof half:
        memcpy(element, &half, sizeof half);
        break;
    case sizeof word:
        memcpy(element, &word, sizeof word);
        break;
    default:
        memcpy(element, &bits, sizeof bits);
        break;
    }
}

static WfParseOutcome wf_convert_integer(const WfNumeral *numeral, WfType type, WfNumberRules rules,
                                         void *element)
{
    if (numeral->real) {
        return WF_PARSE_MISMATCH;
    }
    const size_t size = wf_type_size(type);
    const uint64_t all_ones = UINT64_MAX >> (64 - 8 * size);
    uint64_t limit = numeral->negative ? 0 : all_ones;
    if (type <= WF_I64) {
        limit = all_ones / 2 + numeral->negative;
    }
    if (rules == WF_NUMBERS_AS_INPUT && (numeral->overflowed || numeral->digits > limit)) {
        return WF_PARSE_OUT_OF_RANGE;
    }
    wf_store_integer(numeral->negative ? 0 - numeral->digits : numeral->digits, size, element);
    return WF_PARSED;
}

static void wf_store_real(double real, WfType type, void *element)
{
    if (type == WF_F32) {
        const float narrow = (float)real;
        memcpy(element, &narrow, sizeof narrow);
    } else {
        memcpy(element, &real, sizeof real);
    }
}

/* When the digits and the power of ten are both exact doubles, one operation rounds correctly
 * (Clinger, "How to read floating point numbers accurately", 1990). */
static bool wf_convert_real_quickly(const WfNumeral *numeral, WfType type, double *real)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const size_t power = (size_t)labs(numeral->exponent);
    if (FLT_EVAL_METHOD == 2 || numeral->overflowed || (numeral->real && numeral->base != 10) ||
        numeral->digits >> DBL_MANT_DIG || power >= sizeof powers / sizeof powers[0]) {
        return false;
    }
    const double digits = (double)numeral->digits;
    const double size = numeral->exponent < 0 ? digits / powers[power] : digits * powers[power];
    *real = numeral->negative ? -size : size;
    /* Rounding again, to a float, can err only if the double lies midway between two floats. */
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    const uint64_t midway = (uint64_t)1 << (DBL_MANT_DIG - FLT_MANT_DIG - 1);
    return type == WF_F64 || bits % (2 * midway) != midway;
}

static WfParseOutcome wf_convert_real(const char *word, const WfNumeral *numeral, WfType type,
                                      void *element)
{
    double real = 0;
    if (!wf_convert_real_quickly(numeral, type, &real)) {
        char plain[WF_LONGEST_WORD + 1];
        size_t length = 0;
        for (; word < numeral->suffix && length < WF_LONGEST_WORD; word++) {
            if (*word != '_') {
                plain[length++] = *word;
            }
        }
        plain[length] = '\0';
        char *end = NULL;
        real = type == WF_F32 ? strtof(plain, &end) : strtod(plain, &end);
        if (*end || isinf(real)) {
            return WF_PARSE_OUT_OF_RANGE;
        }
    }
    wf_store_real(real, type, element);
    return WF_PARSED;
}

/* "-"? (TYPE "." name | name TYPE?), where name is "inf" or "nan" */
static WfParseOutcome wf_parse_special_real(const char *word, WfType type, void *element)
{
    const char *type_name = wf_type_name(type);
    const bool negative = *word == '-';
    word += negative;
    const bool qualified = strncmp(word, type_name, 3) == 0 && word[3] == '.';
    word += qualified ? 4 : 0;
    const bool infinite = strncmp(word, "inf", 3) == 0;
    if (!infinite && strncmp(word, "nan", 3) != 0) {
        return WF_PARSE_MISMATCH;
    }
    if (word[3] && (qualified || strcmp(word + 3, type_name) != 0)) {
        return WF_PARSE_MISMATCH;
    }
    const double real = infinite ? INFINITY : NAN;
    wf_store_real(negative ? -real : real, type, element);
    return WF_PARSED;
}

static bool wf_numeral_has_type(const WfNumeral *numeral, WfType type, WfNumberRules rules)
{
    if (*numeral->suffix) {
        return strcmp(numeral->suffix, wf_type_name(type)) == 0;
    }
    return rules == WF_NUMBERS_AS_INPUT || type == (numeral->real ? WF_F64 : WF_I32);
}

WfParseOutcome wf_parse_scalar(const char *word, WfType type, WfNumberRules rules, void *element)
{
    if (type == WF_BOOL) {
        const bool truth = strcmp(word, "true") == 0;
        memcpy(element, &truth, sizeof truth);
        return truth || strcmp(word, "false") == 0 ? WF_PARSED : WF_PARSE_MISMATCH;
    }
    const bool is_real = type == WF_F32 || type == WF_F64;
    WfNumeral numeral = {0};
    if (!wf_scan_numeral(word, type, rules, &numeral)) {
        return is_real ? wf_parse_special_real(word, type, element) : WF_PARSE_MISMATCH;
    }
    if (!wf_numeral_has_type(&numeral, type, rules)) {
        return WF_PARSE_MISMATCH;
    }
    return is_real ? wf_convert_real(word, &numeral, type, element)
                   : wf_convert_integer(&numeral, type, rules, element);
}
